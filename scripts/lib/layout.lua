-- What the examples share: labelled panels, and pictures that keep their shape.
local layout = {}

layout.background = "#20242e"

-- Text whose size follows the screen's height. `position` is in pixels of the current viewport.
function layout.label(text, position, align)
  local size = math.max(render.height / 21, 4)
  render.text(text, { position = vec2(position) + { 1, -1 }, size = size, align = align, color = "#000000" })
  render.text(text, { position = position, size = size, align = align, color = "#f0f0f0" })
end

-- Divides the screen into a grid, and calls `draw(index)` with the viewport on each panel, above its label.
function layout.panels(labels, draw, columns)
  columns = columns or #labels
  local width, height = render.width / columns, render.height / math.ceil(#labels / columns)
  local strip = math.min(render.height / 14, height)
  for index, label in ipairs(labels) do
    local x, y = (index - 1) % columns * width, render.height - ((index - 1) // columns + 1) * height
    render.pass({ viewport = { x, y + strip, width, height - strip } }, function() draw(index) end)
    layout.label(label, { x + width / 2, y + strip / 5 }, "center")
  end
end

local show = render.program "../glsl/picture"

-- Draws a texture as large as the viewport allows.
function layout.picture(texture)
  render.draw { program = show, uniforms = { picture = texture } }
end

-- Runs a filter over an image, into a new framebuffer of the image's size or of `size`.
function layout.filtered(image, program, uniforms, size)
  local result = render.framebuffer { size = size or image.size, color = { { mipmaps = true } }, depth = false }
  render.pass({ target = result, uniforms = { image = image } }, function()
    render.draw { program = program, uniforms = uniforms }
  end)
  return result
end

return layout
