-- The model that the argument names, lit per pixel. It turns once in 120 frames.
render.scene { seekable = true, camera = { eye = { 0, 0, 4 } } }
local model, lit = render.mesh(arg[1]), render.program "lit"

function render.frame(time)
  render.draw { mesh = model, program = lit, transform = mat4.rotate(time * math.pi, { 0, 1, 0 }) }
end
