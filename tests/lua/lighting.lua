-- The built-in programs against Phong's formula, at every pixel of a tilted quad under a parallel projection.
local check = require "check"
local test, near = check.test, check.near

local SIDE, EYE, AMBIENT = 9, vec3(0, 0, 3), vec3(0.1, 0.2, 0.05)
local MATERIAL = { ambient = vec3(0.3, 0.2, 0.1), diffuse = vec3(0.7, 0.5, 0.3), specular = vec3(0.4, 0.5, 0.6), emission = vec3(0.01), shininess = 6 }
-- The plane z = x / 2 + y / 4 scaled by (4, 2, 1), which is z = x / 8 + y / 8.
local slope = render.mesh { primitive = "quads", attributes = { position = { { -1, -1, -0.75 }, { 1, -1, 0.25 }, { 1, 1, 0.75 }, { -1, 1, -0.25 } } } }
local NORMAL = vec3(-1 / 8, -1 / 8, 1):normalize()

local function phong(point, lights)
  local sum = MATERIAL.emission + AMBIENT * MATERIAL.ambient
  for _, light in ipairs(lights) do
    local to_light, part = light.position and (light.position - point):normalize() or -light.direction:normalize(), 1
    if light.attenuation then
      local d = (light.position - point):length()
      part = 1 / light.attenuation:dot { 1, d, d * d }
    end
    if light.kind == "spot" then
      local inner, outer = math.cos(math.rad(light.inner)), math.cos(math.rad(light.outer))
      part = part * math.min(1, math.max(0, (-to_light:dot(light.direction:normalize()) - outer) / (inner - outer)))
    end
    local mirrored = 2 * NORMAL:dot(to_light) * NORMAL - to_light
    local highlight = math.max(mirrored:dot((EYE - point):normalize()), 0) ^ MATERIAL.shininess
    sum = sum + part * ((light.ambient or 0) * MATERIAL.ambient + light.color * MATERIAL.diffuse * math.max(NORMAL:dot(to_light), 0)
      + (light.specular or light.color) * MATERIAL.specular * highlight)
  end
  return sum
end

local function compare(options, expected)
  local target = check.target(SIDE, SIDE)
  render.pass({ target = target, camera = { eye = EYE, height = 2 }, ambient = AMBIENT, material = MATERIAL, mesh = slope, transform = mat4.scale(4, 2, 1) },
    function() render.draw(options) end)
  for index = 0, SIDE * SIDE - 1 do
    local column, row = index % SIDE, index // SIDE
    local x, y = (column + 0.5) / SIDE * 2 - 1, (row + 0.5) / SIDE * 2 - 1
    near(target:read(column, row), expected(vec3(x, y, (x + y) / 8)), 2e-3)
  end
end

local sun = { kind = "directional", direction = vec3(1, -1, -2), color = vec3(1, 0.8, 0.6) }
local bulb = { kind = "point", position = vec3(0.5, 0.2, 1), color = vec3(0.9), ambient = vec3(0.2), attenuation = vec3(0.5, 0.3, 0.4) }
local spot = {
  kind = "spot", position = vec3(0, 0.3, 2), direction = vec3(0, -0.1, -1), inner = 10, outer = 25,
  color = vec3(0.5, 1, 0.5), specular = vec3(1, 0, 0), ambient = vec3(0.3), attenuation = vec3(1, 0.1, 0),
}

for name, lights in pairs { directional = { sun }, point = { bulb }, spot = { spot }, none = {}, several = { spot, sun, bulb, bulb, sun } } do
  test("phong with lights: " .. name, function()
    compare({ lights = lights }, function(point) return phong(point, lights) end)
  end)
end

test("the default light is white, and shines from the eye", function()
  compare({}, function(point) return phong(point, { { direction = vec3(0, 0, -1), color = vec3(1) } }) end)
end)

test("a light's fields can be assigned", function()
  local light = render.light(sun)
  light.kind, light.position, light.color = "point", bulb.position, bulb.color
  compare({ lights = { light } }, function(point) return phong(point, { { position = bulb.position, color = bulb.color } }) end)
end)

test("toon", function()
  local lights = { bulb, bulb }
  compare({ program = "builtin:toon", lights = lights }, function(point)
    local lit = phong(point, lights)
    local mean = lit:dot(vec3(1 / 3))
    return lit * (mean > 0.95 and 1 or mean > 0.5 and 0.6 or mean > 0.25 and 0.3 or 0.2)
  end)
end)

test("normals", function()
  compare({ program = "builtin:normals" }, function() return NORMAL:abs() end)
end)

for mode, clarity in pairs {
  linear = function(d) return (4 - d) / 3 end, exp = function(d) return math.exp(-0.3 * d) end, exp2 = function(d) return math.exp(-(0.3 * d) ^ 2) end,
} do
  test("fog: " .. mode, function()
    compare({ lights = { sun }, fog = { mode = mode, color = { 0, 0, 1 }, density = 0.3, start = 1, finish = 4 } }, function(point)
      return vec3(0, 0, 1):mix(phong(point, { sun }), clarity((EYE - point):length()))
    end)
  end)
end

local function centre(options)
  options.target, options.mesh = check.target(), options.mesh or check.quad
  render.draw(options)
  return options.target:read(0, 0)
end

test("the default material, maps, vertex colours and the back", function()
  local map = render.texture { size = { 1, 1 }, format = "rgba32f", data = { 0.5, 0.25, 1, 0.5 } }
  near(centre {}, { 0.2 * 0.8 + 0.8 + 0.25, 1.21, 1.21, 1 })
  near(centre { material = { diffuse_map = map, specular = 0 } }, { 0.6, 0.3, 1.2, 0.5 })
  near(centre { ambient = 0, material = { diffuse = 0, specular = 1, specular_map = map } }, { 0.5, 0.25, 1, 1 })
  near(centre { program = "builtin:normals", material = { normal_map = map } }, vec3(0, 0.5, 1):normalize())
  near(centre { lights = {}, back_material = { ambient = { 0, 5, 0 } }, transform = mat4.rotate(math.pi, 0, 1, 0) }, { 0, 1, 0 })
  local painted = render.shape.quad()
  painted:update("color", { "#ff0000", "#ff0000", "#ff0000", "#ff0000" })
  near(centre { mesh = painted, lights = {}, ambient = 1 }, { 0.8, 0, 0 })
end)

test("cameras", function()
  local dot = render.mesh { primitive = "points", attributes = { position = { { 1.5, 0.5, -2 } } } }
  local function seen(camera) return check.drawn(4, 2, { mesh = dot, program = "builtin:normals", camera = camera, transform = mat4() }) end
  dot:update("normal", { { 1, 0, 0 } })
  check.same(seen { eye = { 0, 0, 0 }, look_at = { 0, 0, -1 }, fov = 90 }, "..#./....")
  check.same(seen { height = 2 }, "...#/....")
  check.same(seen { height = 2, up = { 0, -1, 0 } }, "..../#...")
  check.same(seen { height = 2, far = 4 }, "..../....")
  check.same(seen { view = mat4.translate(-2, -1, 0), projection = mat4.ortho(-2, 2, -1, 1, 0, 5) }, "..../.#..")
  near(render.camera { eye = { 0, 0, 2 }, fov = 90, near = 1, far = 3 }:view_projection(2) * vec4(2, 1, -1, 1), { 1, 1, 3, 3 })
end)

check.done()
