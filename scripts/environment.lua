-- A cube map as the sky, and seen in a mirror and through glass.
local layout = require "lib.layout"
local camera = render.camera { fov = 50 }
local faces = {}
for index, face in ipairs { "px", "nx", "py", "ny", "pz", "nz" } do
  faces[index] = "../assets/sky_" .. face .. ".png"
end
render.scene {
  samples = 4, duration = 12, seekable = true, camera = camera,
  uniforms = { sky = render.texture { kind = "cube", files = faces } },
}

local teapot, sphere = render.shape.teapot { segments = 20 }, render.shape.sphere { radius = 0.7 }
local sky, program = render.program "glsl/sky", render.program "glsl/environment"

function render.frame(time)
  local angle = 0.4 * math.sin(time * math.pi / 6) - 0.2
  camera.eye = { 3 * math.sin(angle), 0.35, 3 * math.cos(angle) }
  render.draw { program = sky }
  local index = render.param("index", 1.5, { min = 1, max = 2.5 })
  render.pass({ program = program, uniforms = { index = index } }, function()
    render.draw { mesh = teapot, uniforms = { mirror = 1 }, transform = mat4.translate(-0.9, 0, 0) * mat4.scale(1.2) }
    render.draw { mesh = sphere, uniforms = { mirror = 0 }, transform = mat4.translate(1.2, 0, 0) }
  end)
  layout.label("reflection", {render.width * 0.3, 8}, "center")
  layout.label("refraction", {render.width * 0.75, 8}, "center")
end
