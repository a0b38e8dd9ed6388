-- Three ways to cut: a clip distance, with the cut capped through the stencil; the scissor; and the alpha test.
local layout = require "lib.layout"
render.scene {
  background = layout.background, samples = 4, duration = 8, seekable = true,
  camera = { eye = {0, 1.5, 4} }, program = render.program "glsl/clipping",
}

local knot, cap = render.mesh("../assets/knot.obj", { fit = true }), render.shape.quad { size = 3 }

local function cut_away(turn)
  local depth = render.param("cut", 0.05, { min = -1, max = 1 })
  local plane = {0, 0, -1, depth}
  render.pass({ mesh = knot, transform = turn, clip_distances = 1, uniforms = { plane = plane } }, function()
    render.draw {}
    -- A ray that crosses what is left an odd number of times has entered through the cut.
    render.draw { stencil = { pass = "invert" }, color_mask = false, depth_test = false }
  end)
  render.draw {
    mesh = cap, transform = mat4.translate(0, 0, depth),
    stencil = { test = "notequal", ref = 0 }, uniforms = { paint = {1.2, 0.35, 0.3} },
  }
end

function render.frame(time)
  local turn = mat4.rotate(0.6 * math.sin(time * math.pi / 4), {0, 1, 0})
  layout.panels({ "clip distance, capped", "scissor", "alpha test" }, function(panel)
    if panel == 1 then
      cut_away(turn)
    elseif panel == 2 then
      local window = vec4(0.38, 0.4, 0.24, 0.3) * vec2(render.width, render.height).xyxy
      render.draw { mesh = knot, transform = turn, scissor = window, clear = "#3a4258" }
    else
      local reference = render.param("reference", 0.4, { min = 0, max = 1 })
      render.draw { mesh = knot, transform = turn, alpha_test = { test = "greater", ref = reference } }
    end
  end)
end
