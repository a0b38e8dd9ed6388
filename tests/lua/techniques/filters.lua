-- The filters and their built-in twins, on a whole image, against plain Lua.
local check, example = require "check", require "example"
local tests = {}

local WIDTH, HEIGHT = 19, 14
local pixels = {}
for index = 0, WIDTH * HEIGHT - 1 do
  local is_bright = index % WIDTH + index // WIDTH > 15
  pixels[index + 1] = (vec3(math.random(0, 60), math.random(0, 60), math.random(0, 255)) + (is_bright and vec3(195, 170, 0) or 0)) / 255
end
local image = render.texture { size = { WIDTH, HEIGHT }, data = pixels }

local function source(x, y) return pixels[math.max(0, math.min(HEIGHT - 1, y)) * WIDTH + math.max(0, math.min(WIDTH - 1, x)) + 1] end

local function around(x, y, half_size, visit)
  for dy = -half_size, half_size do
    for dx = -half_size, half_size do visit(source(x + dx, y + dy), dx * dx + dy * dy) end
  end
end

local function blur(x, y, half_size)
  local sum = vec3()
  around(x, y, half_size, function(pixel) sum = sum + pixel end)
  return sum / (2 * half_size + 1) ^ 2
end

local function median(x, y, half_size)
  local middle = {}
  for channel = 1, 3 do
    local values = {}
    around(x, y, half_size, function(pixel) values[#values + 1] = pixel[channel] end)
    table.sort(values)
    middle[channel] = values[(#values + 1) // 2]
  end
  return middle
end

local function quantize(color, levels) return (color * levels):floor() / levels end

local function edges(x, y)
  local function gaussian(sigma)
    local sum, weights = 0, 0
    around(x, y, 6, function(pixel, square)
      local weight = math.exp(-square / (2 * sigma * sigma))
      sum, weights = sum + weight * pixel:dot { 0.299, 0.587, 0.114 }, weights + weight
    end)
    return sum / (2 * weights)
  end
  local H = 100 * (gaussian(2) - 0.99 * gaussian(2.8))
  return vec3(H > 0 and 1 or 2 * example.smoothstep(-2, 2, 3.4 * H))
end

local function filter(draw, uniforms)
  uniforms = uniforms or { image = image }
  return example.redraw(draw, { mesh = false, uniforms = uniforms }, WIDTH, HEIGHT)
end

local function compare(draws, expected)
  local targets = {}
  for index, draw in ipairs(draws) do targets[index] = draw.program and filter(draw) or draw.result end
  for index = 0, WIDTH * HEIGHT - 1 do
    local x, y = index % WIDTH, index // WIDTH
    local wanted = expected(x, y)
    for _, target in ipairs(targets) do check.near(target:read(x, y), wanted, 1e-3) end
  end
end

function tests.grayscale(frame)
  compare({ frame()[1], { program = "builtin:grayscale" } }, function(x, y) return vec3(source(x, y):dot { 0.2126, 0.7152, 0.0722 }) end)
end

function tests.blur(frame)
  local draws = frame()
  for index, half_size in ipairs { 2, 5, 8 } do
    local builtin = { program = "builtin:blur", uniforms = index > 1 and { half_size = half_size } or nil }
    compare({ draws[index], builtin }, function(x, y) return blur(x, y, half_size) end)
    compare({ draws[index + 3] }, function(x, y) return median(x, y, half_size) end)
  end
end

function tests.quantize(frame)
  local draws = frame()
  for index, levels in ipairs { 8, 4, 2 } do
    local builtin = { program = "builtin:quantize", uniforms = index > 1 and { levels = levels } or nil }
    compare({ draws[index], builtin }, function(x, y) return quantize(source(x, y), levels) end)
  end
end

function tests.edges(frame)
  compare({ frame()[1], { program = "builtin:edges" } }, edges)
end

function tests.abstraction(frame)
  local draws = frame()
  local flat = filter(draws[2], { image = filter(draws[1]) })
  compare({ { result = filter(draws[4], { image = flat, lines = filter(draws[3]) }) } }, function(x, y) return quantize(blur(x, y, 2), 8) * edges(x, y) end)
  assert(draws[2].uniforms.image == draws[1].target and draws[4].uniforms.image == draws[2].target and draws[4].uniforms.lines == draws[3].target)
end

return tests
