-- Conway's Life in a framebuffer with `history`: each frame reads the one before.
local layout = require "lib.layout"
render.scene { background = layout.background, fps = 20, duration = 20 }

local WIDTH, HEIGHT = 128, 72
local cells = render.framebuffer {
  size = {WIDTH, HEIGHT}, history = true, depth = false, color = { { filter = "nearest", wrap = "repeat" } },
}

-- Soup on the right, and a row of gliders on the left. Red holds the cell; green and blue are only for looks.
local density, start = render.param("density", 0.35, { min = 0, max = 1 }), {}
for index = 0, WIDTH * HEIGHT - 1 do
  start[index + 1] = vec4(index % WIDTH > 56 and index % WIDTH < 116 and math.random() < density and 1 or 0)
end
for y = 4, HEIGHT - 8, 12 do
  for _, cell in ipairs { {1, 0}, {2, 1}, {0, 2}, {1, 2}, {2, 2} } do
    start[(y + cell[2]) * WIDTH + 12 + cell[1] + 1] = vec4(1)
  end
end
cells.color[1]:update(start)
local step = render.program "glsl/life"

function render.frame()
  render.draw { target = cells, program = step, uniforms = { before = cells } }
  layout.picture(cells)
end
