-- Writes the models into the folder above, and draws the street as a photograph.
local obj, street = require "obj", require "street"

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

local ALONG, AROUND = 200, 24
local file = assert(io.open("../knot.obj", "w"))
file:write("o knot\ns 1\n")
for index = 0, ALONG * AROUND - 1 do
  file:write(("v %.4f %.4f %.4f\n"):format(table.unpack(knot(index // AROUND / ALONG, index % AROUND / AROUND))))
end
local function vertex(u, v) return u % ALONG * AROUND + v % AROUND + 1 end
for index = 0, ALONG * AROUND - 1 do
  local u, v = index // AROUND, index % AROUND
  file:write(("f %d %d %d %d\n"):format(vertex(u, v), vertex(u + 1, v), vertex(u + 1, v + 1), vertex(u, v + 1)))
end
file:close()

file = assert(io.open("../street.mtl", "w"))
for name, lines in pairs(street.materials) do file:write("newmtl ", name, "\n", lines, "\n\n") end
file:close()

file = assert(io.open("../street.obj", "w"))
file:write("mtllib street.mtl\n")
obj.write(file, street.objects)
file:close()

local sky = render.texture { kind = "cube", files = {
  "../sky_px.png", "../sky_nx.png", "../sky_py.png", "../sky_ny.png", "../sky_pz.png", "../sky_nz.png",
} }
render.scene {
  camera = { eye = { 3.2, 1.1, 5.2 }, look_at = { -1, 1.5, 0 }, fov = 42 },
  ambient = { 0.42, 0.44, 0.52 },
  lights = { { direction = { -0.35, -0.6, -0.8 }, color = { 0.8, 0.72, 0.6 } } },
}
render.draw { program = "../../scripts/glsl/sky", uniforms = { sky = sky } }
render.draw { mesh = render.shape.plane { size = 60 }, transform = mat4.translate(0, -0.01, 0), material = {
  diffuse = { 0.27, 0.28, 0.31 }, specular = 0.05,
} }
render.draw { mesh = render.mesh "../street.obj" }
