-- Lighting at the vertices alone: on a coarse mesh the highlight follows the triangles.
local layout = require "lib.layout"
render.scene {
  background = layout.background, samples = 4, duration = 8, seekable = true,
  camera = { eye = {0, 0, -3.5} }, lights = { { direction = {0.6, 0, 0.8} } },
}

local spheres = { render.shape.sphere { segments = 16 }, render.shape.sphere { segments = 128 } }
local program = render.program "glsl/gouraud"

function render.frame(time)
  local term = render.param("term", "all", { choices = { "all", "ambient", "diffuse", "specular" } })
  local function weight(name, value)
    value = render.param(name, value, { min = 0, max = 3 })
    return (term == "all" or term == name) and value or 0
  end
  local uniforms = {
    Ka = weight("ambient", 0.3), Kd = weight("diffuse", 0.7), Ks = weight("specular", 2.3),
    exponent = render.param("exponent", 2.5, { min = 1, max = 100 }),
    paint = render.param("color", {1, 0.4, 0.8}, { color = true }),
  }
  layout.panels({ "16 segments", "128 segments" }, function(panel)
    render.draw {
      mesh = spheres[panel], program = program, uniforms = uniforms, bind = { L = "to_light" },
      transform = mat4.rotate(time * math.pi / 4, {0.3, 1, 0}),
    }
  end)
end
