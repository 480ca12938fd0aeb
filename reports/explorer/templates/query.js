// From the cubes of a topic to the sums of each group. A variable is known by its position in topic.variables.
"use strict";

/** The cube with the fewest variables that has all of these, which hides the least; undefined if there is none. */
function smallestCube(topic, variables) {
  const size = (cube) => Object.keys(cube.codes).length;
  const able = topic.cubes.filter((cube) => variables.every((variable) => variable in cube.codes));
  return able.sort((one, other) => size(one) - size(other))[0];
}

function emptyGroup(topic, levels) {
  const laws = topic.laws.map(() => ({ exposure: 0, actual: 0, expected: 0, squares: 0 }));
  return { levels, cells: 0, sums: {}, laws };
}

function addCell(group, cube, cell) {
  group.cells += 1;
  for (const name in cube.sums) group.sums[name] = (group.sums[name] ?? 0) + cube.sums[name][cell];
  cube.laws.forEach((law, position) => {
    const sums = group.laws[position];
    // A law that scores every row has no exposure or outcomes of its own.
    for (const name in sums) sums[name] += (law[name] ?? cube.sums[name])[cell];
  });
}

/** The sums of a cube's cells that pass the filters, for each combination of the levels of `grouping`, in order. */
function groupsOf(topic, cube, filters, grouping) {
  const tests = [...filters];
  const groups = new Map();
  for (let cell = 0; cell < cube.sums.exposure.length; cell += 1) {
    if (!tests.every(([variable, kept]) => kept.has(cube.codes[variable][cell]))) continue;
    const levels = grouping.map((variable) => cube.codes[variable][cell]);
    const key = levels.join();
    if (!groups.has(key)) groups.set(key, emptyGroup(topic, levels));
    addCell(groups.get(key), cube, cell);
  }
  return [...groups.values()].sort((one, other) => one.levels[0] - other.levels[0] || one.levels[1] - other.levels[1]);
}

/**
 * The answer to one question, or null if no cube has all its variables.
 *
 * `filters` maps each filtered variable to the set of the levels kept. The total comes from a coarser cube than the
 * groups, so it counts those that are hidden. `pooled` is what they hold together.
 */
function query(topic, filters, grouping) {
  const cube = smallestCube(topic, [...filters.keys(), ...grouping]);
  if (!cube) return null;
  const cubeOfTotal = smallestCube(topic, [...filters.keys()]);
  const groups = groupsOf(topic, cube, filters, grouping);
  const [total] = groupsOf(topic, cubeOfTotal, filters, []);
  const pooled = total && remainder(total, groups);
  if (pooled) markPartialGroups(topic, groups, { cube, cubeOfTotal, filters, grouping });
  return { groups, total, pooled, isTotalComplete: cubeOfTotal.isComplete };
}

/**
 * A group adds up one cell for each cell of the total, such as each segment. It `mayLack` some people if one of these is
 * absent, where that cell of the total has hidden ones.
 */
function markPartialGroups(topic, groups, { cube, cubeOfTotal, filters, grouping }) {
  const ofTotal = Object.keys(cubeOfTotal.codes).map(Number);
  const shown = new Map(groupsOf(topic, cube, filters, ofTotal).map((part) => [part.levels.join(), part]));
  const cells = new Set(groupsOf(topic, cube, filters, [...ofTotal, ...grouping]).map((cell) => cell.levels.join()));
  for (const part of groupsOf(topic, cubeOfTotal, filters, ofTotal)) {
    const shownOfPart = shown.get(part.levels.join());
    if (shownOfPart && !remainder(part, [shownOfPart])) continue;
    const levelInPart = new Map(ofTotal.map((variable, at) => [variable, part.levels[at]]));
    for (const group of groups) {
      const differs = (variable, at) => levelInPart.has(variable) && levelInPart.get(variable) !== group.levels[at];
      if (!grouping.some(differs) && !cells.has([...part.levels, ...group.levels].join())) group.mayLack = true;
    }
  }
}

/** What a total holds beyond its groups; undefined if that is mere rounding. */
function remainder(total, groups) {
  const rest = (name) => groups.reduce((left, group) => left - group.sums[name], total.sums[name]);
  if (rest("exposure") <= 1e-8 * total.sums.exposure) return undefined;
  return { exposure: rest("exposure"), actual: rest("actual") };
}
