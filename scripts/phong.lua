-- Phong lighting in view space, from a directional light, two point lights and a spot.
local layout = require "lib.layout"
local warm = render.light { kind = "point", color = {1.6, 0.6, 0.25}, attenuation = {1, 0.2, 0.4} }
local cold = render.light { kind = "point", color = {0.25, 0.7, 1.8}, attenuation = {1, 0.2, 0.4} }
local spot = render.light { kind = "spot", position = {0, 4, 1.5}, direction = {0, -4, -1.3}, color = 0.9 }
local moon = render.light { kind = "directional", direction = {1, -2, -1}, color = 0.15 }
render.scene {
  background = layout.background, samples = 4, duration = 8, seekable = true,
  camera = { eye = {0, 2.4, 4.6}, look_at = {0, 0.1, 0} }, ambient = 0.08, lights = { moon, warm, cold, spot },
}

local floor, teapot = render.shape.cylinder { radius = 3.1, height = 0.1, segments = 128 }, render.shape.teapot()
local sphere, torus = render.shape.sphere(), render.shape.torus()
local program = render.program "glsl/phong"

function render.frame(time)
  local around = vec3(math.cos(time * math.pi / 4 - 1.2), 0, math.sin(time * math.pi / 4 - 1.2))
  warm.position, cold.position = 2 * around + {0, 1.1, 0.8}, -2 * around + {0, 1.1, 0.8}
  spot.outer = render.param("outer", 20.0, { min = 1, max = 60 })
  spot.inner = 0.8 * spot.outer
  local material = {
    diffuse = 0.8, specular = 0.7, shininess = render.param("shininess", 40.0, { min = 1, max = 200 }),
  }
  render.pass({ program = program, material = material }, function()
    render.draw { mesh = floor, transform = mat4.translate(0, -0.05, 0), material = { specular = 0.1 } }
    render.draw { mesh = teapot, transform = mat4.translate(0, -teapot.bounds.min.y, 0.2) }
    -- Stretched unevenly, so its normals need the inverse transpose.
    render.draw { mesh = sphere, transform = mat4.translate(-1.9, 0.8, -0.2) * mat4.scale(0.45, 0.8, 0.45) }
    render.draw { mesh = torus, transform = mat4.translate(1.9, 0.2, 0) * mat4.scale(0.8) }
  end)
  for _, lamp in ipairs { warm, cold } do
    render.draw {
      mesh = sphere, program = "builtin:unlit", material = { diffuse = lamp.color },
      transform = mat4.translate(lamp.position) * mat4.scale(0.06),
    }
  end
end
