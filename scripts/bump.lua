-- Normal mapping: on a flat quad a texel is the normal itself, and on a mesh it is in tangent space.
local layout = require "lib.layout"
render.scene {
  background = layout.background, samples = 4, duration = 8, seekable = true, camera = { eye = {0, 0, 3.3} },
}

local quad, torus = render.shape.quad(), render.shape.torus { radius = 0.75, tube = 0.35 }
local flat, curved = render.program "glsl/bump_flat", render.program "glsl/bump"
local bricks = render.texture("../assets/bricks.png", { anisotropy = 4 })
local normals = render.texture("../assets/bricks_normal.png", { anisotropy = 4 })

function render.frame(time)
  local uniforms = { bricks = bricks, normals = normals, L = render.param("light", {1, 1, 1.5}):normalize() }
  local tumble = mat4.rotate(0.9, {1, 0, 0.3}) * mat4.rotate(time * math.pi / 4, {0, 1, 0})
  layout.panels({ "flat", "in tangent space" }, function(panel)
    render.draw(panel == 1 and { mesh = quad, program = flat, uniforms = uniforms }
      or { mesh = torus, program = curved, uniforms = uniforms, transform = tumble })
  end)
end
