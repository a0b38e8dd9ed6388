-- Luma: green counts most, and blue least, as it does for the eye.
local layout = require "lib.layout"
render.scene { background = layout.background, seekable = true }

local photo = render.texture "../assets/photo.png"
local grey = layout.filtered(photo, render.program "glsl/grayscale", {
  amount = render.param("amount", 1.0, { min = 0, max = 1 }),
})

function render.frame()
  layout.panels({ "original", "0.2126 r + 0.7152 g + 0.0722 b" }, function(panel)
    layout.picture(panel == 1 and photo or grey)
  end)
end
