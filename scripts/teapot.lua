-- The shortest scene: a mesh, a program, and a draw for each frame.
local teapot = render.shape.teapot()
local toon = render.program "builtin:toon"

function render.frame(time)
  render.draw { mesh = teapot, program = toon, transform = mat4.rotate(time, {0, 1, 0}) }
end
