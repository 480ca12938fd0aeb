// One page for each SVG, of its own size.
#set page(width: auto, height: auto, margin: 0pt)
#for svg in json("data.json") { page(image(bytes(svg), format: "svg")) }
