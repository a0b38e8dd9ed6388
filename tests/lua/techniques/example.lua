-- Runs a shipped example, and keeps its draws, so that a test can repeat one on geometry that it can reckon with.
local check = require "check"
local example = {}

local function merged(outer, inner)
  local all = {}
  for _, options in ipairs { outer, inner } do
    for name, value in pairs(options) do all[name] = name == "uniforms" and merged(all[name] or {}, value) or value end
  end
  return all
end

-- Gives a function that runs a frame, and returns its draws, with what their passes add. The first time, the
-- set-up's come before them.
function example.load(name)
  local draw, pass, scope, draws = render.draw, render.pass, {}, {}
  function render.draw(options)
    draws[#draws + 1] = merged(scope, options)
    return draw(options)
  end
  function render.pass(options, body)
    local outer = scope
    scope = merged(outer, options)
    pass(options, body or function() end)
    scope = outer
  end
  package.path = package.path .. ";../../../scripts/?.lua"
  dofile("../../../scripts/" .. name .. ".lua")
  local is_first = true
  return function(time)
    draws, is_first = is_first and draws or {}, false
    pass { clear = true }
    render.frame(time or 0, 0)
    local made = draws
    draws = {}
    return made
  end
end

-- Repeats a draw's program and values into a new float target, with no transform and a parallel camera on +z.
function example.redraw(draw, changes, width, height)
  local kept = { program = draw.program, uniforms = draw.uniforms, bind = draw.bind, material = draw.material, blend = draw.blend, fog = draw.fog }
  local options = merged(merged(kept, { mesh = check.quad, camera = { height = 2 }, target = check.target(width, height, { stencil = true }) }), changes or {})
  render.pass(options, function() render.draw {} end)
  return options.target
end

-- A small square at the origin with this normal, and more attributes.
function example.patch(normal, more)
  local mesh = render.shape.quad { size = 0.002 }
  for name, value in pairs(merged({ normal = normal }, more or {})) do mesh:update(name, { data = { value, value, value, value } }) end
  return mesh
end

-- The colour of a patch, seen from +z unless `changes` has another camera.
function example.shade(draw, normal, changes, attributes)
  return example.redraw(draw, merged({ mesh = example.patch(normal, attributes), camera = { height = 0.001 } }, changes or {})):read(0, 0)
end

function example.texel(color)
  return render.texture { size = { 1, 1 }, format = "rgba32f", data = { color } }
end

function example.clamp(value) return math.min(1, math.max(0, value)) end

function example.smoothstep(from, to, value)
  local part = example.clamp((value - from) / (to - from))
  return part * part * (3 - 2 * part)
end

return example
