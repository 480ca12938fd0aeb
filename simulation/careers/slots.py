"""The numbers by which the compiled simulator knows a person's variables, the laws and the events.

A person is a row of floats, and a slot is a place in that row: `person[slots.GRADE]` is the grade. A category is held
as the place of its level, from 0. The covariates of a user's own laws take further slots, after these.
"""

# The first slots are recorded for every period: STATE for any panel, and up to CHILDREN for the civil service.
STATE = 0
EVENTS = 1  # What happened in the quarter, as a sum of the bits below.
GRADE = 2
STEP = 3  # From 1.
INDEX = 4  # The indice majoré, on which pay is computed.
PART_TIME = 5  # 0 or 1.
ACTIVE = 6  # 1 in a post of the active category.
CHILDREN = 7
RECORDED = CHILDREN + 1

DURATION = 8  # Periods in the current state, this one included.
CHILD_AGE = 9  # Years since the last birth; −infinity where births are not followed.
YOUNG_CHILD = 10  # 1 while the youngest child is under three.
SEX = 11
SERVICE = 12  # Territorial or hospital.
CATEGORY = 13  # A, B or C.
TIME_IN_GRADE = 14  # Quarters, this one included.
TIME_IN_STEP = 15  # Quarters, this one included. A simulation adds only the paid ones.
ELIGIBLE = 16  # 1 once the time in the grade opens the next grade.
NEWLY_ELIGIBLE = 17  # 1 in the first year of that.
NEW_GRADE = 18  # 1 if the last paid quarter brought a new grade.
KEPT_INDEX = 19  # The index held before the last change of grade, below which pay does not fall.
KEPT_GROSS = 20  # The gross index (indice brut) held then.

# The name of each slot, as a covariate or a column.
_VARIABLE_OF_SLOT = {
    STATE: "state",
    EVENTS: "events",
    GRADE: "grade",
    STEP: "step",
    INDEX: "index",
    PART_TIME: "part_time",
    ACTIVE: "active_category",
    CHILDREN: "children",
    DURATION: "duration",
    CHILD_AGE: "child_age",
    YOUNG_CHILD: "young_child",
    SEX: "sex",
    SERVICE: "service",
    CATEGORY: "category",
    TIME_IN_GRADE: "time_in_grade",
    TIME_IN_STEP: "time_in_step",
    ELIGIBLE: "eligible",
    NEWLY_ELIGIBLE: "newly_eligible",
    NEW_GRADE: "new_grade",
    KEPT_INDEX: "kept_index",
    KEPT_GROSS: "kept_gross_index",
}
VARIABLES = tuple(_VARIABLE_OF_SLOT[slot] for slot in range(len(_VARIABLE_OF_SLOT)))

# The laws, in the order in which a quarter draws them.
LAWS = ("invalidity", "birth", "state", "elsewhere", "grade", "part_time", "active_category")
INVALIDITY_LAW = LAWS.index("invalidity")
BIRTH_LAW = LAWS.index("birth")
STATE_LAW = LAWS.index("state")
ELSEWHERE_LAW = LAWS.index("elsewhere")
GRADE_LAW = LAWS.index("grade")
PART_TIME_LAW = LAWS.index("part_time")
ACTIVE_LAW = LAWS.index("active_category")

# The bits of EVENTS.
BIRTH = 1
ELSEWHERE = 2  # A quarter is earned in another scheme, during unpaid leave.
GRADE_CHANGE = 4
FORFEIT = 8  # Past service in the active category is given up, on a reclassification.
