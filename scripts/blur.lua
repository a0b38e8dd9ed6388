-- A box blur takes the mean, and smears edges. A median takes the middle value, and keeps them.
local layout = require "lib.layout"
render.scene { background = layout.background, seekable = true }

local photo = render.texture "../assets/photo.png"
local labels, pictures = {}, {}
local programs = { blur = render.program "glsl/blur", median = render.program "glsl/median" }
for name, program in pairs(programs) do
  for _, half_size in ipairs(render.param("half_sizes", {2, 5, 8}, { min = 0, max = 12 }):floor()) do
    labels[#labels + 1] = ("%s, half size %d"):format(name, half_size)
    -- A median is slow, so the results are small, and made once.
    pictures[#pictures + 1] = layout.filtered(photo, program, { halfSize = half_size }, {320, 180})
  end
end

function render.frame()
  layout.panels(labels, function(panel) layout.picture(pictures[panel]) end, 3)
end
