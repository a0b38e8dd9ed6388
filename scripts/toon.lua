-- Light in a few flat bands, as in a cartoon: by Phong's result, or by the angle to the light alone.
local layout = require "lib.layout"
render.scene {
  background = "#56607a", samples = 4, duration = 8, seekable = true,
  camera = { eye = {0, 0, 4.3} }, lights = { { direction = {-0.5, -0.6, -0.8} } },
}

local knot = render.mesh("../assets/knot.obj", { fit = true })
local of_phong, of_angle = render.program "glsl/toon_phong", render.program "glsl/toon_palette"
local red = { {1, 0.5, 0.5}, {0.6, 0.3, 0.3}, {0.4, 0.2, 0.2}, {0.2, 0.1, 0.1} }
local blue = { {0.8, 0.8, 0.8}, {0.4, 0.4, 0.8}, {0.2, 0.2, 0.4}, {0.1, 0.1, 0.1} }

function render.frame(time)
  local thresholds = render.param("thresholds", {0.95, 0.5, 0.25}, { min = 0, max = 1 })
  local glint = render.param("glint", 0.98, { min = 0.5, max = 1 })
  local variants = {
    {
      program = of_phong, uniforms = { thresholds = thresholds },
      material = { diffuse = {1.3, 1, 0.45}, specular = 0.6 },
    },
    { program = of_angle, uniforms = { thresholds = thresholds, palette = red } },
    { program = of_angle, uniforms = { thresholds = vec3(glint, thresholds.yz), palette = blue } },
  }
  layout.panels({ "Phong in bands", "L.N in reds", "L.N with a glint" }, function(panel)
    render.pass(variants[panel], function()
      render.draw { mesh = knot, transform = mat4.rotate(time * math.pi / 4 - 0.6, {0, 1, 0}) }
    end)
  end)
end
