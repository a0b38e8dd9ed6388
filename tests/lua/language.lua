local check = require "check"
local test, same, fails = check.test, check.same, check.fails

local function values(t)
  local list = {}
  for _, value in pairs(t) do list[#list + 1] = value end
  return list
end

test("pairs goes by the list, then numbers, strings and booleans", function()
  same(values { "a", "b", [0.5] = "d", [-1] = "c", zebra = "g", ant = "f", [7] = "e", [true] = "i", [false] = "h" },
    { "a", "b", "c", "d", "e", "f", "g", "h", "i" })
end)

test("keys that are objects come in the order they were made", function()
  local makers = { function() return {} end, vec3, function(n) return function() return n end end, function() return coroutine.create(print) end }
  local set, expected = {}, {}
  for n = 1, 200 do
    set[makers[n % 4 + 1](n)], expected[n] = n, n
    if n % 10 == 0 then collectgarbage() end
  end
  same(values(set), expected)
end)

test("next agrees with pairs, and both survive clearing", function()
  for _, walk in ipairs { pairs, function(t) return next, t end } do
    local t, seen = { 1, 2, b = 4, a = 3, d = 6, c = 5 }, {}
    for key, value in walk(t) do
      seen[#seen + 1], t[key], t.c = value, nil, nil
    end
    same(seen, { 1, 2, 3, 4, 6 })
    assert(next(t) == nil)
  end
  same(values(setmetatable({}, { __pairs = function() return ipairs { 9 } end })), { 9 })
end)

test("sort keeps the order of equal items", function()
  local list = {}
  for n = 1, 500 do list[n] = { key = n * 7 % 5, n = n } end
  table.sort(list, function(a, b) return a.key < b.key end)
  for n = 2, 500 do
    local a, b = list[n - 1], list[n]
    assert(a.key < b.key or (a.key == b.key and a.n < b.n))
  end
end)

test("an untrusted script only reads ordinary files", function()
  for _, call in ipairs {
    { io.open, "new.txt", "w" }, { io.open, "check.lua", "r+" }, { io.output, "new.txt" }, { io.tmpfile }, { os.tmpname },
    { os.remove, "absent.txt" }, { os.rename, "absent.txt", "new.txt" }, { os.execute, "true" }, { io.popen, "true" },
    { os.getenv, "HOME" }, { os.exit, 0 }, { package.loadlib, "absent.so", "*" }, { load, string.dump(values) },
    { io.open, "/proc/self/status" }, { io.lines, "/proc/self/status" }, { io.input, "/dev/null" }, { dofile, "/dev/null" },
    { loadfile, "/proc/self/status" }, { io.read }, { io.lines }, { debug.getupvalue, print, 1 }, { debug.getregistry },
    { require("os").execute, "true" }, { package.loaded.debug.sethook },
  } do
    fails("--trust", table.unpack(call))
  end
  local pieces = { string.dump(values) }
  assert(not load(function() return table.remove(pieces) end, "reader", "b"))
  assert(debug.getinfo(1).func == nil and debug.getinfo(1, "S").source:find("language.lua"))
  assert(io.open("check.lua"):read("l"):find("^%-%-") and io.lines("check.lua")())
  assert(io.open("absent.txt") == nil and load("return ...")(5) == 5)
end)

test("errors are strings, and pass through coroutines and passes", function()
  fails("language.lua:", function() render.draw { mesch = 1 } end)
  fails("has no option `mesch`", coroutine.wrap(render.draw), { mesch = 1 })
  fails("inside", render.pass, {}, function() error("inside") end)
  same(type(select(2, xpcall(render.mesh, function(problem) return problem end))), "string")
end)

test("slips in lists and calls are not read in silence", function()
  fails("count from 1", render.buffer, { data = { [0] = 1, 2, 3 } })
  fails("item 2 of `lights` is nil", render.draw, { lights = { render.light(), nil, render.light() } })
  fails("whole number", render.draw, { count = 2.7 })
  fails("with no name", render.draw, { check.quad })
  fails("needs a function", function() render.pass({}, render.draw { clear = true }) end)
  fails("argument too many", render.shape.cube, {}, 2)
  fails("name the stages", render.program, "a.vert", "a.frag")
  fails("did you mean `frame`", function() render.frmae = print end)
  local loop = {}
  loop.self = loop
  fails("nested deeper", render.draw, { uniforms = loop })
  local function nest() render.pass({}, nest) end
  fails("passes are nested deeper", nest)
end)

check.done()
