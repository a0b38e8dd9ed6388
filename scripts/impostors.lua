-- Each sphere is one quad: its fragments trace a ray, and write `gl_FragDepth` so that spheres cut into each other.
local layout = require "lib.layout"
render.scene {
  background = layout.background, samples = 4, duration = 8, seekable = true, camera = { eye = {0, 0, 7} },
}

-- A double helix: x, y, z and the radius of each ball.
local balls, paints = {}, {}
for step = -14, 14 do
  for across = -3, 3 do
    local is_strand = math.abs(across) == 3
    if is_strand or step % 2 == 0 then
      balls[#balls + 1] = { step * 0.25, 0.36 * across * math.cos(step * 0.3), 0.36 * across * math.sin(step * 0.3),
        is_strand and 0.34 or 0.22 }
      paints[#paints + 1] = is_strand and (across > 0 and "#f06050" or "#58a8f8") or "#f0e8d0"
    end
  end
end
local quad = render.shape.quad()
quad:update("ball", { data = balls, per_instance = true })
quad:update("paint", { data = paints, per_instance = true })
local program = render.program "glsl/impostors"

function render.frame(time)
  render.draw {
    mesh = quad, program = program, uniforms = { swell = render.param("swell", 1.0, { min = 0.2, max = 2 }) },
    transform = mat4.rotate(0.25, {0, 0, 1}) * mat4.rotate(time * math.pi / 4, {1, 0, 0}),
  }
end
