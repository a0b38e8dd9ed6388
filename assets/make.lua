-- Makes the files in this folder: `render assets/make.lua --trust -o /tmp/unused.png`.

-- A tube around a trefoil knot.
local function knot(u, v)
  local function spine(t)
    return vec3(math.sin(t) + 2 * math.sin(2 * t), math.cos(t) - 2 * math.cos(2 * t), -math.sin(3 * t))
  end
  local t, angle = 2 * math.pi * u, 2 * math.pi * v
  local along = (spine(t + 1e-3) - spine(t - 1e-3)):normalize()
  local side = along:cross { 0, 0, 1 }:normalize()
  return spine(t) + 0.55 * (side * math.cos(angle) + side:cross(along) * math.sin(angle))
end

local ALONG, AROUND = 160, 20
local file = assert(io.open("knot.obj", "w"))
file:write("o knot\ns 1\n")
for index = 0, ALONG * AROUND - 1 do
  file:write(("v %.3f %.3f %.3f\n"):format(table.unpack(knot(index // AROUND / ALONG, index % AROUND / AROUND))))
end
local function vertex(u, v) return u % ALONG * AROUND + v % AROUND + 1 end
for index = 0, ALONG * AROUND - 1 do
  local u, v = index // AROUND, index % AROUND
  file:write(("f %d %d %d %d\n"):format(vertex(u, v), vertex(u + 1, v), vertex(u + 1, v + 1), vertex(u, v + 1)))
end
file:close()

function render.frame() end
