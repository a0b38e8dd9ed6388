-- What the suites in this folder share. A suite is a scene whose set-up runs its tests, and ends with `check.done()`.
local check = {}
local passed, failed = 0, 0

function check.test(name, body)
  local succeeded, problem = pcall(body)
  if succeeded then
    passed = passed + 1
  else
    failed = failed + 1
    print("FAILED " .. name .. ": " .. tostring(problem))
  end
end

function check.done()
  render.draw { clear = true, material = {} }
  assert(failed == 0 and passed > 0, failed .. " failed")
  print(passed .. " passed")
end

local function shown(value)
  if type(value) ~= "table" then return tostring(value) end
  local parts = {}
  for index, item in ipairs(value) do parts[index] = shown(item) end
  return "{" .. table.concat(parts, ", ") .. "}"
end

local function is_near(actual, expected, tolerance)
  if type(expected) == "number" then return type(actual) == "number" and math.abs(actual - expected) <= tolerance end
  if type(expected) ~= "table" and type(expected) ~= "userdata" then return actual == expected end
  for index = 1, #expected do
    if not is_near(actual[index], expected[index], tolerance) then return false end
  end
  return true
end

-- Compares as many items as `expected` has.
function check.near(actual, expected, tolerance)
  if not is_near(actual, expected, tolerance or 1e-4) then error("got " .. shown(actual) .. ", not " .. shown(expected), 2) end
end

function check.same(actual, expected)
  if shown(actual) ~= shown(expected) then error("got " .. shown(actual) .. ", not " .. shown(expected), 2) end
end

function check.fails(words, body, ...)
  local succeeded, problem = pcall(body, ...)
  if succeeded then error("no error with: " .. words, 2) end
  if not problem:find(words, 1, true) then error("the error lacks \"" .. words .. "\": " .. problem, 2) end
end

-- A float target that starts as zeros.
function check.target(width, height, more)
  local options = { size = { width or 1, height or 1 }, color = { { format = "rgba32f" } } }
  for name, value in pairs(more or {}) do options[name] = value end
  return render.framebuffer(options)
end

-- A fragment stage whose colour is `expression`.
function check.fragment(expression, declarations, version)
  local text = "#version %d\n%s\nout vec4 result;\nvoid main() { result = vec4(%s); }"
  return text:format(version or 330, declarations or "", expression)
end

-- What a shader makes of `expression`.
function check.evaluate(expression, declarations, uniforms, version)
  local target = check.target()
  render.draw { target = target, program = render.program { fragment = check.fragment(expression, declarations, version) }, uniforms = uniforms }
  return target:read(0, 0)
end

-- Draws in the colour of the uniform `ink`, with positions as they are given.
check.flat = render.program {
  vertex = "#version 330\nin vec4 position; uniform mat4 model; void main() { gl_Position = model * position; }",
  fragment = check.fragment("ink", "uniform vec4 ink = vec4(1.0);"),
}

check.quad = render.shape.quad()

-- The picture as rows of `#` and `.` by its red, top row first, with `/` between them.
function check.picture(target)
  local rows = {}
  for y = target.size[2] - 1, 0, -1 do
    local row = ""
    for x = 0, target.size[1] - 1 do row = row .. (target:read(x, y)[1] > 0.5 and "#" or ".") end
    rows[#rows + 1] = row
  end
  return table.concat(rows, "/")
end

-- The picture that one draw leaves on a new target.
function check.drawn(width, height, options)
  options.target, options.program = check.target(width, height, { stencil = true }), options.program or check.flat
  render.draw(options)
  return check.picture(options.target)
end

return check
