-- Two textures on two sets of UVs: bricks that repeat, and a patch of light that does not.
local layout = require "lib.layout"
render.scene {
  background = layout.background, samples = 4, duration = 8, seekable = true, camera = { eye = {0, 0, 4.6} },
}

local wall = render.shape.quad()
local corners, repeated = wall:attribute("uv"), {}
for index, uv in ipairs(corners) do repeated[index] = uv * render.param("repeats", 2.0, { min = 1, max = 8 }) end
wall:update("uv", repeated)
wall:update("uv2", corners)

local bricks, light = render.texture "../assets/bricks.png", render.texture "../assets/window_light.png"
local program = render.program "glsl/multitexture"
-- To show one texture alone, both samplers get it, and `bind` gives both its UVs.
local variants = {
  { uniforms = { a = bricks, b = bricks }, bind = { uv2 = "uv" } },
  { uniforms = { a = light, b = light }, bind = { uv = "uv2" } },
  { uniforms = { a = bricks, b = light } },
}

function render.frame(time)
  layout.panels({ "a, on uv", "b, on uv2", "(a + b) / 2" }, function(panel)
    render.pass(variants[panel], function()
      render.draw {
        mesh = wall, program = program, transform = mat4.rotate(0.4 * math.sin(time * math.pi / 4), {0, 1, 0}),
      }
    end)
  end)
end
