// One page for each character, in whichever font has it.
#set page(width: 30pt, height: 30pt, margin: 5pt)
#set text(font: "DejaVu Sans", dir: ltr)
#for character in json("data.json") { page(character) }
