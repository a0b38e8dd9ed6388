-- Solid textures from GLSL's own `noise` functions, and stripes that `fwidth` keeps smooth.
local layout = require "lib.layout"
render.scene {
  background = layout.background, samples = 4, duration = 8, seekable = true,
  camera = { eye = {0, 2, 4} }, ambient = 0.35, lights = { { direction = {-0.4, -0.7, -0.8}, color = 0.7 } },
}

local sphere = render.shape.sphere()
local meshes = { sphere, render.shape.cube { size = 1.35 }, sphere }
local names, programs = { "marble", "wood", "stripes" }, {}
for index, name in ipairs(names) do programs[index] = render.program("glsl/noise", { defines = { PATTERN = name } }) end

function render.frame(time)
  local uniforms = { swirl = render.param("swirl", 1.0, { min = 0, max = 3 }) }
  layout.panels(names, function(panel)
    render.draw {
      mesh = meshes[panel], program = programs[panel], uniforms = uniforms,
      transform = mat4.rotate(time * math.pi / 4, {0, 1, 0}),
    }
  end)
end
