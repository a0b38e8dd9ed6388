-- The four ways to interpolate a varying. Below, enlarged: yellow is a value from outside its triangle.
local layout = require "lib.layout"
render.scene {
  background = layout.background, samples = 4, duration = 8, seekable = true, camera = { eye = {0, 0, 4.3} },
}

local quad = render.shape.quad { size = {1.7, 3.2} }
local names, programs, close_ups = { "flat", "smooth", "noperspective", "centroid" }, {}, {}
for index, name in ipairs(names) do
  programs[index] = render.program("glsl/interpolation", { defines = { QUALIFIER = name } })
  close_ups[index] = render.framebuffer { size = {20, 20}, samples = 4, color = { { filter = "nearest" } } }
end

function render.frame(time)
  local tilt = render.param("tilt", 1.0, { min = 0, max = 1.4 })
  local transform = mat4.rotate(0.25 * math.sin(time * math.pi / 4), {0, 0, 1}) * mat4.rotate(-tilt, {1, 0, 0})
  layout.panels({ "flat", "smooth", "noperspective", "centroid", "", "", "", "" }, function(panel)
    local index = (panel - 1) % 4 + 1
    if panel <= 4 then
      render.draw { mesh = quad, program = programs[index], transform = transform }
      return
    end
    -- At an edge, a pixel's centre may lie outside the triangle that covers some of its samples.
    render.draw {
      target = close_ups[index], viewport = false, clear = layout.background,
      mesh = quad, program = programs[index], uniforms = { marksOutside = true },
      camera = { height = 4 }, transform = mat4.rotate(0.2 + time * math.pi / 4, {0, 0, 1}),
    }
    layout.picture(close_ups[index])
  end, 4)
end
