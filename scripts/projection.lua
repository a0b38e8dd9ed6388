-- The same points, lines, polygons and quadrics in perspective, where far things shrink, and in parallel.
local layout = require "lib.layout"
render.scene {
  background = layout.background, samples = 4, duration = 8, seekable = true,
  program = render.program "glsl/projection",
}

local lines = {}
for at = -2, 2, 0.5 do
  for _, point in ipairs { {at, 0, -2}, {at, 0, 2}, {-2, 0, at}, {2, 0, at} } do lines[#lines + 1] = point end
end
local grid = render.mesh { primitive = "lines", attributes = { position = lines } }
local solids = { render.shape.cube { size = 0.7 }, render.shape.cylinder { radius = 0.35, height = 0.7 },
  render.shape.cone { radius = 0.4, height = 0.7 } }
-- Each step cuts every triangle into four, and pushes the new corners out onto the sphere.
local spheres = {}
for steps = 0, 2 do spheres[steps + 1] = render.shape.icosphere { radius = 0.42, subdivisions = steps } end

function render.frame(time)
  local eye, fov = vec3(0, 3.6, 5), render.param("fov", 55.0, { min = 20, max = 100 })
  local cameras = { { eye = eye, fov = fov }, { eye = eye, height = 2 * eye:length() * math.tan(math.rad(fov / 2)) } }
  layout.panels({ "perspective", "parallel" }, function(panel)
    local sway = mat4.rotate(0.5 * math.sin(time * math.pi / 4), {0, 1, 0})
    render.pass({ camera = cameras[panel], transform = sway }, function()
      render.pass({ mesh = grid, point_size = 1 + render.height / 150, uniforms = { isSolid = false } }, function()
        render.draw { primitive = "points", uniforms = { paint = "#ffffff" } }
        render.draw { primitive = "lines", uniforms = { paint = "#707890" } }
      end)
      for index = 1, 3 do
        local z = 1.4 * (index - 2)
        render.draw {
          mesh = solids[index], transform = mat4.translate(-1.4, 0.35, z), uniforms = { paint = "#f0a050" },
        }
        render.draw { mesh = solids[1], transform = mat4.translate(0, 0.35, z), uniforms = { paint = "#e06878" } }
        render.draw {
          mesh = spheres[index], transform = mat4.translate(1.4, 0.42, z), uniforms = { paint = "#60b0f0" },
        }
      end
    end)
  end)
end
