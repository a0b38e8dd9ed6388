local check = require "check"
local test, near, same, fails, drawn = check.test, check.near, check.same, check.fails, check.drawn

-- What a vertex stage reads of the attribute `x`, for each vertex of each instance.
local function read(declaration, expression, mesh, options)
  local vertex = ("#version 450\n#extension GL_ARB_shader_draw_parameters : enable\n%s out vec4 seen; void main() { seen = vec4(%s); }"):format(declaration, expression)
  local buffer = render.buffer { bytes = 1024 }
  options = options or {}
  options.mesh, options.capture, options.rasterize, options.primitive = mesh, buffer, false, "points"
  options.program = render.program { vertex = vertex, captures = { "seen" } }
  local numbers, seen = nil, {}
  for index = 1, render.draw(options) do
    numbers = numbers or buffer:read()
    seen[index] = vec4(table.unpack(numbers, index * 4 - 3, index * 4))
  end
  return seen
end

local function mesh_of(x) return render.mesh { attributes = { x = x } } end

test("every type, as floats, normalised and as integers", function()
  for name, greatest in pairs { i8 = 127, u8 = 255, i16 = 32767, u16 = 65535, i32 = 2 ^ 31 - 1, u32 = 2 ^ 32 - 1 } do
    local least = name:find("i") and -100 or 100
    local x = { data = { least, greatest }, components = 2, type = name }
    near(read("in vec4 x;", ("x.x, x.y / %.1f, x.zw"):format(greatest), mesh_of(x))[1], { least, 1, 0, 1 })
    near(read(("in %svec2 x;"):format(name:sub(1, 1)), "x.x, x.y & " .. (least < 0 and "7" or "7u") .. ", 0, 0", mesh_of(x))[1], { least, 7 })
    x.normalized = true
    near(read("in vec2 x;", "x, 0, 0", mesh_of(x))[1], { least / greatest, 1 })
  end
  near(read("in vec2 x;", "x, 0, 0", mesh_of { data = { 0.5, -2 }, components = 2, type = "f16" })[1], { 0.5, -2 })
  near(read("in dvec3 x;", "(x - 1.0lf) * 1e12lf, 0", mesh_of { data = { { 1, 1, 1 + 3e-12 } }, type = "f64" })[1], { 0, 0, 3 }, 1e-3)
  near(read("in int x;", "x", mesh_of { 4, -5 })[2][1], -5)
  near(read("in vec2 x;", "x, 0, 0", mesh_of { vec4(1, 2, 3, 4) })[1], { 1, 2 })
  fails("`u8` cannot hold", mesh_of, { data = { 256 }, type = "u8" })
  fails("is declared `int`", read, "in int x;", "x", mesh_of { data = { 1 }, type = "f32" })
end)

test("interleaved data from a string and from a buffer", function()
  local bytes = string.pack("ffBBBB ffBBBB", 1, 2, 0, 51, 0, 0, 3, 4, 255, 102, 0, 0)
  for _, data in ipairs { bytes, render.buffer { bytes = bytes } } do
    local mesh = render.mesh { attributes = {
      x = { data = data, components = 2, type = "f32", stride = 12 },
      y = { data = data, components = 2, type = "u8", normalized = true, stride = 12, offset = 8 },
    } }
    same(read("in vec2 x, y;", "x, y", mesh), { vec4(1, 2, 0, 0.2), vec4(3, 4, 1, 0.4) })
  end
end)

test("instances, with vectors and matrices of their own", function()
  local mesh = render.mesh { attributes = {
    x = { 1, 2 }, y = { data = { 10, 20 }, per_instance = true }, m = { data = { mat4.translate(5, 0, 0), mat4.translate(6, 0, 0) }, per_instance = true },
  } }
  local declaration, expression = "in float x, y; in mat4 m;", "x, y, m[3].x, gl_InstanceID"
  same(read(declaration, expression, mesh), { vec4(1, 10, 5, 0), vec4(2, 10, 5, 0), vec4(1, 20, 6, 1), vec4(2, 20, 6, 1) })
  fails("3 instances need 3 values", read, declaration, expression, mesh, { instances = 3 })
end)

test("a flat list takes its size from its conventional name, or for instances from the shader", function()
  local mesh = render.mesh { attributes = { aPos = { 1, 2, 3 }, x = { data = { 4, 5, 6, 7 }, per_instance = true } } }
  same(read("in vec3 aPos; in vec2 x;", "aPos.yz, x", mesh), { vec4(2, 3, 4, 5), vec4(2, 3, 6, 7) })
end)

test("indices of 8, 16 and 32 bits", function()
  for name, form in pairs { u8 = "BB", u16 = "HH", u32 = "II" } do
    for _, data in ipairs { { 2, 0 }, string.pack(form, 2, 0), render.buffer { data = { 2, 0 }, type = name } } do
      local mesh = render.mesh { attributes = { x = { 5, 6, 7 } }, indices = { data = data, type = name } }
      same(read("in float x;", "x, gl_VertexID, 0, 0", mesh), { vec4(7, 2, 0, 0), vec4(5, 0, 0, 0) })
    end
  end
  fails("the index 3 names no vertex", render.mesh, { attributes = { x = { 5, 6, 7 } }, indices = { 1, 2, 3 } })
end)

test("ranges, indirect draws, and draws with no mesh", function()
  local ids = "gl_VertexID, gl_InstanceID, gl_DrawIDARB, 0"
  same(read("", ids, nil, { count = 2, first = 5 }), { vec4(5, 0, 0, 0), vec4(6, 0, 0, 0) })
  same(read("", ids, nil, { ranges = { { 3, 1 }, { first = 7, count = 1, instances = 2 } } }), { vec4(3, 0, 0, 0), vec4(7, 0, 1, 0), vec4(7, 1, 1, 0) })
  same(read("", ids, nil, { indirect = render.buffer { type = "u32", data = { 1, 1, 4, 0, 1, 1, 9, 0 } } }), { vec4(4, 0, 0, 0), vec4(9, 0, 1, 0) })
  local mesh = render.mesh { attributes = { x = { 5, 6, 7 } }, indices = { 0, 1 } }
  same(read("in float x;", "x", mesh, { indirect = render.buffer { type = "u32", data = { 1, 1, 1, 1, 0 } } }), { vec4(7) })
  fails("names no vertex", read, "in float x;", "x", mesh, { indirect = render.buffer { type = "u32", data = { 1, 1, 1, 2, 0 } } })
  fails("needs 20 bytes, but its buffer has 8", read, "in float x;", "x", mesh, { indirect = render.buffer { bytes = 8 } })
  fails("only 2 indices", read, "in float x;", "x", mesh, { count = 3 })
end)

test("update streams new values, and may change their number", function()
  local mesh = render.mesh { attributes = { x = { 1, 2 } }, indices = { 0, 1 } }
  mesh:update("x", { 3, 4, 5 })
  mesh:update("indices", { 2 })
  same(read("in float x;", "x", mesh), { vec4(5) })
  mesh:update("x", { 3 })
  fails("the index 2 names no vertex", read, "in float x;", "x", mesh)
end)

-- A mesh through the centres of pixels of a 4 by 4 target, or through their corners.
local function through(primitive, offset, pixels)
  local positions = {}
  for index = 1, #pixels, 2 do positions[#positions + 1] = (vec2(pixels[index], pixels[index + 1]) + offset) / 2 - 1 end
  return drawn(4, 4, { mesh = render.mesh { primitive = primitive, attributes = { position = positions } } })
end

test("every primitive", function()
  same(through("points", 0.5, { 0, 0, 3, 2 }), "..../...#/..../#...")
  same(through("lines", 0.5, { -1, 0, 4, 0, 1, -1, 1, 4 }), ".#../.#../.#../####")
  same(through("line_strip", 0.5, { -1, 0, 2, 0, 2, 4 }), "..#./..#./..#./###.")
  assert(through("line_loop", 0.5, { 0, 0, 3, 0, 3, 3, 0, 3 }):find "^.##./#%.%.#/#%.%.#/.##.$") -- drivers differ in the corners
  same(through("triangles", 0, { 0, 0, 4.1, 0, 0, 4.1 }), "#.../##../###./####")
  same(through("triangle_strip", 0, { 0, 0, 2, 0, 0, 2, 2, 2 }), "..../..../##../##..")
  same(through("triangle_fan", 0, { 1, 1, 3, 1, 3, 4, 1, 4 }), ".##./.##./.##./....")
  same(through("quads", 0, { 0, 0, 1, 0, 1, 1, 0, 1, 2, 2, 4, 2, 4, 4, 2, 4 }), "..##/..##/..../#...")
  same(through("lines_adjacency", 0.5, { 0, 0, -1, 1, 4, 1, 3, 3 }), "..../..../####/....")
  same(through("line_strip_adjacency", 0.5, { 3, 3, -1, 0, 2, 0, 2, 4, 0, 3 }), "..#./..#./..#./###.")
  same(through("triangles_adjacency", 0, { 0, 0, 9, 9, 4.1, 0, 9, 9, 0, 4.1, 9, 9 }), "#.../##../###./####")
  same(through("triangle_strip_adjacency", 0, { 0, 0, 9, 9, 2, 0, 9, 9, 0, 2, 9, 9, 2, 2, 9, 9 }), "..../..../##../##..")
end)

test("what a mesh tells of itself", function()
  local mesh = render.mesh { attributes = { position = { 0, 0, 0, 2, 0, 0, 0, 3, 0 }, uv = { 0, 0, 0, 1, -1, 0 } } }
  same({ mesh.vertex_count, mesh.triangle_count, mesh.bounds.min, mesh.bounds.max, mesh:indices() }, { 3, 1, vec3(), vec3(2, 3, 0), { 0, 1, 2 } })
  near({ mesh:attribute("normal")[2], mesh:attribute("tangent")[1] }, { { 0, 0, 1 }, { 0, -1, 0, 1 } })
  fails("`normal` has 1 value, but `position` has 3", render.mesh, { attributes = { position = mesh:attribute("position"), normal = { { 0, 0, 1 } } } })
end)

test("shapes have the area and the volume of their formulas, and normals that agree with their winding", function()
  local pi = math.pi
  local function ball(u, v) return math.sin(2 * pi * u) * math.sin(pi * v), -math.cos(pi * v), math.cos(2 * pi * u) * math.sin(pi * v) end
  for name, case in pairs {
    quad = { {}, 4, 0 }, plane = { { size = { 2, 3 }, segments = 4 }, 6, 0 }, cube = { { size = { 1, 2, 3 } }, 22, 6 },
    sphere = { {}, 4 * pi, 4 / 3 * pi }, icosphere = { { radius = 2 }, 16 * pi, 32 / 3 * pi }, disk = { { inner_radius = 0.5 }, 0.75 * pi, 0 },
    cylinder = { { radius = 1, height = 2 }, 6 * pi, 2 * pi }, cone = { { radius = 3, height = 4 }, 24 * pi, 12 * pi },
    torus = { { radius = 2, tube = 1 }, 8 * pi * pi, 4 * pi * pi }, surface = { { position = ball, segments = 48 }, 4 * pi, 4 / 3 * pi }, teapot = { { segments = 8 } },
  } do
    local mesh, area, volume = render.shape[name](case[1]), 0, 0
    local indices, positions, normals, tangents = mesh:indices(), mesh:attribute("position"), mesh:attribute("normal"), mesh:attribute("tangent")
    for corner = 1, #indices, 3 do
      local first = indices[corner] + 1
      local a, b, c = positions[first], positions[indices[corner + 1] + 1], positions[indices[corner + 2] + 1]
      local face = (b - a):cross(c - a)
      area, volume = area + face:length() / 2, volume + face:dot(a) / 6
      assert(face:dot(normals[first]) > -1e-9 and math.abs(normals[first]:dot(tangents[first].xyz)) < 1e-2, name)
    end
    same(#mesh:attribute("uv"), mesh.vertex_count)
    if case[2] then near({ name, area, volume }, { name, case[2], case[3] }, case[2] * 0.01) end
  end
end)

check.done()
