-- Every pair of blend factors: a green disc (the source, by row) over a red square (the destination, by column).
local layout = require "lib.layout"
render.scene { background = layout.background, samples = 4, seekable = true, program = render.program "glsl/blending" }

local factors = { "zero", "one", "src_color", "dst_color", "src_alpha", "one_minus_src_alpha" }
local square, disc = render.shape.quad { size = 1.4 }, render.shape.disk { radius = 0.7 }

function render.frame()
  local source = render.param("source", {0, 1, 0, 0.7}, { color = true })
  local destination = render.param("destination", {1, 0, 0, 1}, { color = true })
  local cell = vec2(render.width, render.height) / (#factors + 1)
  local function label(text, column, row)
    local short = text:gsub("one_minus_", "1-"):gsub("_alpha", ".a"):gsub("_color", ".rgb")
    layout.label(short, cell * { column + 0.5, #factors - row + 0.3 }, "center")
  end
  label("src \\ dst", 0, 0)
  for row, src in ipairs(factors) do
    label(src, 0, row)
    label(src, row, 0)
    for column, dst in ipairs(factors) do
      local area = vec4(cell * { column, #factors - row }, cell)
      render.pass({ viewport = area, camera = { height = 2 }, depth_test = false }, function()
        render.draw { mesh = square, transform = mat4.translate(-0.35, 0, 0), uniforms = { paint = destination } }
        render.draw {
          mesh = disc, transform = mat4.translate(0.35, 0, 0), uniforms = { paint = source },
          blend = { src = src, dst = dst },
        }
      end)
    end
  end
end
