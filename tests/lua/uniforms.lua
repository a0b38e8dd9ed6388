local check = require "check"
local test, near, fails, evaluate = check.test, check.near, check.fails, check.evaluate

test("every scalar and vector", function()
  for _, prefix in ipairs { "", "i", "u", "b", "d" } do
    local scalar = ({ i = "int", u = "uint", b = "bool", d = "double" })[prefix] or "float"
    local given = prefix == "b" and { true, false, 1, 0 } or { 3, 5, 7, 9 }
    local expected = prefix == "b" and { 1, 0, 1, 0 } or given
    near(evaluate("float(x)", "uniform " .. scalar .. " x;", { x = given[1] }, 400)[1], expected[1])
    for length = 2, 4 do
      local declaration = ("uniform %svec%d x;"):format(prefix, length)
      local padded = ("vec%d(x)%s"):format(length, (", 0"):rep(4 - length))
      near(evaluate(padded, declaration, { x = { table.unpack(given, 1, length) } }, 400), { table.unpack(expected, 1, length) })
    end
  end
  near(evaluate("x", "uniform vec4 x;", { x = "#ff3300" }), { 1, 0.2, 0, 1 })
  near(evaluate("float((x - 1.0lf) * 1e12lf)", "uniform double x;", { x = 1 + 2e-12 }, 400)[1], 2, 1e-3)
end)

test("every matrix, column by column, alone and in blocks", function()
  for _, form in ipairs { "uniform %s x;", "layout(std140) uniform B { float pad; %s x; };", "layout(row_major) uniform B { %s x; };" } do
    for index = 0, 17 do
      local columns, rows, numbers = 2 + index % 3, 2 + index // 3 % 3, {}
      for n = 1, columns * rows do numbers[n] = n end
      local declaration = form:format(("%smat%dx%d"):format(index < 9 and "" or "d", columns, rows))
      local corners = ("x[0][1], x[1][0], x[%d][0], x[%d][%d]"):format(columns - 1, columns - 1, rows - 1)
      near(evaluate(corners, declaration, { x = numbers }, 400), { 2, rows + 1, (columns - 1) * rows + 1, columns * rows })
    end
  end
  near(evaluate("x * vec4(0, 0, 0, 1)", "uniform mat4 x;", { x = mat4.translate(1, 2, 3) }), { 1, 2, 3, 1 })
end)

test("arrays and structs", function()
  local declarations = "struct In { vec2 v[2]; }; struct Out { float f; In inner; }; uniform Out all_[2]; uniform int n[3];"
  local uniforms = {
    all_ = { { f = 1, inner = { v = { { 0, 0 }, { 0, 0 } } } }, { f = 2, inner = { v = { 0, 0, 3, 4 } } } },
    ["all_[0].f"] = 5, n = { 1, 2, 3 }, ["n[2]"] = 6,
  }
  near(evaluate("all_[0].f, all_[1].inner.v[1], n[2] + n[1]", declarations, uniforms), { 5, 3, 4, 8 })
  near(evaluate("x[1][0], x[0][1], 0, 0", "uniform float x[2][2];", { x = { { 1, 2 }, { 3, 4 } } }, 430), { 3, 2 })
end)

test("a light or a material fills a struct", function()
  local declarations = "struct A { vec3 Position; float quadratic; }; uniform A key; struct B { vec3 Kd; float Shininess; }; uniform B skin;"
  local uniforms = { key = render.light { position = { 1, 2, 3 }, attenuation = { 1, 0, 4 } }, skin = { diffuse = { 0.5, 0, 0 }, shininess = 9 } }
  near(evaluate("key.Position.y, key.quadratic, skin.Kd.r, skin.Shininess", declarations, uniforms), { 2, 4, 0.5, 9 })
end)

test("wrong types are errors, and names that were optimised away are not", function()
  fails("`x` is a `vec3`, but is given the number 1", evaluate, "x, 1", "uniform vec3 x;", { x = 1 })
  fails("cannot hold 1.5", evaluate, "x", "uniform int x;", { x = 1.5 })
  fails("cannot hold -1", evaluate, "x", "uniform uint x;", { x = -1 })
  fails("has 2 elements, but is given 3", evaluate, "x[1]", "uniform float x[2];", { x = { 1, 2, 3 } })
  fails("units are chosen for you", evaluate, "texture(x, vec2(0))", "uniform sampler2D x;", { x = 0 })
  near(evaluate("1", "uniform float unused;", { unused = 2 })[1], 1)
end)

test("scene, pass and draw: the inner wins, uniforms merge, and transforms multiply", function()
  local target = check.target()
  local program = render.program { fragment = check.fragment("a, b, c, model[3].x", "uniform float a, b, c = 7.0; uniform mat4 model;") }
  render.scene { uniforms = { a = 1, b = 1 } }
  render.pass({ target = target, program = program, uniforms = { b = 2 }, transform = mat4.scale(2) }, function()
    render.pass({ transform = mat4.translate(1, 0, 0) }, function()
      render.draw { uniforms = { a = 3, c = 4 }, transform = mat4.translate(2, 0, 0) }
      near(target:read(0, 0), { 3, 2, 4, 6 })
    end)
    render.draw {}
    near(target:read(0, 0), { 1, 2, 7, 0 })
  end)
end)

test("a pass may name its program by a string", function()
  local target = check.target()
  render.pass({ target = target, program = "builtin:normals" }, function() render.draw { mesh = check.quad } end)
  near(target:read(0, 0), { 0, 0, 1 })
end)

test("uniforms win over bind, and bind over convention", function()
  local target = check.target(4, 2)
  local program = render.program { fragment = check.fragment("u_resolution, viewPos.z, where.x", "uniform vec2 u_resolution; uniform vec3 viewPos, where;") }
  render.pass({ target = target, program = program, lights = { { position = { 5, 6, 7 } } }, bind = { where = "light_position" } }, function()
    render.draw {}
    near(target:read(0, 0), { 4, 2, 3, 5 })
    render.draw { bind = { viewPos = "light_position_view" }, uniforms = { where = { 1, 1, 1 } } }
    near(target:read(0, 0), { 4, 2, 4, 1 })
  end)
end)

test("the normal matrix is the model's where a program has no model-view", function()
  local function column(other)
    local target = check.target()
    local fragment = check.fragment("normalMatrix[0], " .. other .. "[3].w", "uniform mat3 normalMatrix; uniform mat4 " .. other .. ";")
    render.draw { target = target, program = render.program { fragment = fragment }, camera = { eye = { 3, 0, 0 } }, transform = mat4.scale(2, 1, 1) }
    return target:read(0, 0)
  end
  near({ column "model", column "modelView" }, { { 0.5, 0, 0 }, { 0, 0, 0.5 } })
end)

test("uniform blocks by member, by block and from a buffer, whatever their binding", function()
  local declarations = [[
    layout(std140, binding = 3) uniform A { vec3 v; float list[2]; };
    layout(std140, binding = 3) uniform B { int n; } named;
    layout(std140) uniform C { vec4 raw; };]]
  local raw = render.buffer { data = { 0, 0, 0, 8 } }
  near(evaluate("v.z, list[1], named.n, raw.w", declarations, { v = { 1, 2, 3 }, list = { 4, 5 }, n = 6, C = raw }, 420), { 3, 5, 6, 8 })
  near(evaluate("v.z, list[1], named.n, raw.w", declarations, { A = { v = { 0, 0, 1 }, list = { 0, 2 } }, ["named.n"] = 3, raw = vec4(4) }, 420), { 1, 2, 3, 4 })
  fails("needs 16 bytes, but its buffer has 8", evaluate, "raw", "uniform C { vec4 raw; };", { C = render.buffer { bytes = 8 } })
end)

test("an array of uniform blocks", function()
  for _, uniforms in ipairs { { each = { { v = 1 }, { v = 2 } } }, { ["each[0].v"] = 1, ["Many[1].v"] = 2 } } do
    near(evaluate("each[0].v, each[1].v, 0, 0", "uniform Many { float v; } each[2];", uniforms), { 1, 2 })
  end
end)

test("a camera that is given matrices tells its eye and its depths", function()
  local camera = render.camera { view = mat4.look_at({ 1, 2, 3 }, { 0, 0, 0 }), projection = mat4.perspective(1, 1, 2, 10) }
  near({ camera.eye, camera.near, camera.far }, { { 1, 2, 3 }, 2, 10 })
end)

test("subroutines by name", function()
  local declarations = [[
    subroutine float Pick(); subroutine uniform Pick first, second;
    subroutine(Pick) float one() { return 1.0; } subroutine(Pick) float two() { return 2.0; }]]
  near(evaluate("first(), second(), 0, 0", declarations, { first = "two", second = "one" }, 400), { 2, 1 })
  near(evaluate("first(), second(), 0, 0", declarations, { first = "one", second = "one" }, 400), { 1, 1 })
  fails("cannot call `tow`", evaluate, "first()", declarations, { first = "tow", second = "one" }, 400)
end)

test("defines, and supplied stages", function()
  local target = check.target(2, 2)
  render.draw { target = target, program = render.program { fragment = check.fragment("A, B, C"), defines = { A = 2, B = true, C = vec2(0.5, 4) } } }
  near(target:read(0, 0), { 2, 1, 0.5, 4 })
  render.draw { target = target, program = render.program { fragment = check.fragment("position.xy, fs.texcoord", "in vec3 position; in V { vec2 texcoord; } fs;") } }
  near(target:read(1, 0), { 0.5, -0.5, 0.75, 0.25 })
  local vertex = "#version 330\nin vec4 aPos; out vec3 vColor; void main() { gl_Position = aPos; vColor = vec3(0, 1, 0); }"
  render.draw { target = target, program = render.program { vertex = vertex } }
  near(target:read(0, 0), { 0, 1, 0, 1 })
end)

check.done()
