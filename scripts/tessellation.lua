-- A displaced terrain that is cut finer where it is nearer to the eye.
local camera = render.camera { look_at = {0, -1.2, 0} }
render.scene { background = "#b8cce0", samples = 4, duration = 16, seekable = true, camera = camera }

local ground = render.shape.plane { size = 24, segments = 12 }
local program = render.program "glsl/tessellation"

function render.frame(time)
  camera.eye = { 8 * math.sin(time * math.pi / 8), 3, 8 * math.cos(time * math.pi / 8) }
  local uniforms = {
    detail = render.param("detail", 32.0, { min = 5, max = 200 }),
    height = render.param("height", 2.2, { min = 0, max = 4 }),
  }
  render.pass({ mesh = ground, program = program, uniforms = uniforms }, function()
    render.draw { polygon_offset = {1, 1} }
    if render.param("wires", true) then render.draw { polygon_mode = "line", uniforms = { ink = 0.55 } } end
  end)
end
