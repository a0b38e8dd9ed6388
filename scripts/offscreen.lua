-- A spinning cube is drawn into a framebuffer, which then serves as the texture of another.
local layout = require "lib.layout"
render.scene { background = layout.background, samples = 4, duration = 8, seekable = true }

local side = render.param("side", 512, { min = 8, max = 1024, step = 8 })
local picture = render.framebuffer { size = {side, side}, samples = 4, color = { { mipmaps = true, anisotropy = 4 } } }
local cube = render.shape.cube { size = 1.1 }
local plain, textured = render.program "glsl/normals", render.program "glsl/offscreen"

function render.frame(time)
  local angle = time * math.pi / 4
  render.draw {
    target = picture, clear = "#f0e8d8", mesh = cube, program = plain,
    transform = mat4.rotate(2 * angle - 0.5, {1, 1, 0.2}),
  }
  layout.panels({ "the framebuffer", "as a texture" }, function(panel)
    if panel == 1 then return layout.picture(picture) end
    render.draw {
      mesh = cube, program = textured, uniforms = { picture = picture },
      transform = mat4.rotate(0.5, {1, 0, 0}) * mat4.rotate(angle, {0, 1, 0}),
    }
  end)
end
