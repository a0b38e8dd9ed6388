-- As many cubes as the argument says, each its own draw with its own matrix.
render.scene { size = { 320, 180 }, seekable = true, camera = { eye = { 0, 0, 4 } }, program = "lit" }
local cube, count = render.shape.cube { size = 0.03 }, tonumber(arg[1])

function render.frame(time)
  for index = 0, count - 1 do
    local place = mat4.translate(index % 100 * 0.056 - 2.8, index // 100 % 50 * 0.06 - 1.5, index // 5000 * -0.1)
    render.draw { mesh = cube, transform = place * mat4.rotate(time + index, 0, 1, 0) }
  end
end
