-- The examples that colour a surface. N, L and V are unit vectors, and the eye is on +z unless a test says otherwise.
local check, example = require "check", require "example"
local near, shade, redraw, texel = check.near, example.shade, example.redraw, example.texel
local tests = {}

local V, SLANT = vec3(0, 0, 1), vec3(0.36, -0.48, 0.8)
local NORMALS = { V, SLANT, vec3(0.6, 0, 0.8), vec3(-0.28, 0.96, 0), vec3(0.48, 0.6, 0.64), vec3(-0.6, 0, 0.8) }

local function lambert(N, L) return math.max(N:dot(L), 0) end
local function highlight(N, L, to_eye, exponent) return math.max((-L):reflect(N):dot(to_eye), 0) ^ exponent end
local function band(value, top) return value > top and 1 or value > 0.5 and 2 or value > 0.25 and 3 or 4 end
local function banded(lit) return lit * ({ 1, 0.6, 0.3, 0.2 })[band(lit:dot(vec3(1 / 3)), 0.95)] end

function tests.teapot(frame)
  local draw = frame()[1]
  for _, N in ipairs(NORMALS) do near(shade(draw, N), banded(vec3(0.16 + 0.8 * lambert(N, V) + 0.25 * highlight(N, V, V, 32)))) end
end

function tests.normals(frame)
  near(shade(frame()[1], SLANT * 2), SLANT:abs())
end

function tests.position(frame)
  near(redraw(frame()[1], { transform = mat4.translate(0.25, 0, 0) * mat4.scale(2) }):read(0, 0), { 0.5 - 0.125, 0.5, 0.5 })
end

function tests.diffuse(frame)
  local draw = frame(2)[1]
  for _, N in ipairs(NORMALS) do near(shade(draw, N), vec3("#f0a060") * lambert(N, vec3(4, 3, 3):normalize())) end
end

function tests.phong(frame)
  local eye, scale = vec3(1, 1, 3), vec3(2, 1, 0.5)
  local sun, bulb = vec3(-1, -1, -2):normalize(), vec3(-1, 0.5, 2)
  local lights = {
    { direction = sun, color = 0.5 }, { position = bulb, attenuation = { 1, 0.5, 0.25 }, ambient = 0.3 },
    { position = { 0, 0, 2 }, direction = { 0.28, 0, -0.96 }, inner = 10, outer = 20, ambient = 0.1 },
  }
  local draw, N, to_eye = frame()[2], (SLANT / scale):normalize(), eye:normalize()
  local function from(L, ambient) return 0.8 * ambient + 0.8 * lambert(N, L) + 0.7 * highlight(N, L, to_eye, 40) end
  local d, cone = bulb:length(), (0.96 - math.cos(math.rad(20))) / (math.cos(math.rad(10)) - math.cos(math.rad(20)))
  local expected = 0.08 * 0.8 + 0.5 * from(-sun, 0) + from(bulb / d, 0.3) / (1 + 0.5 * d + 0.25 * d * d) + cone * from(V, 0.1)
  near(shade(draw, SLANT, { lights = lights, transform = mat4.scale(scale), camera = { eye = eye, height = 0.0005 } }), vec3(expected), 1e-3)
end

function tests.gouraud(frame)
  local draw, L, paint = frame()[1], vec3(-0.6, 0, -0.8), vec3(1, 0.4, 0.8)
  local function s(N, to_eye) return 0.3 + 0.7 * lambert(N, L) + 2.3 * highlight(N, L, to_eye, 2.5) end
  -- A normal for each side, so that the middle gets the mean of two vertices, and not the light of a mean normal.
  local mesh, left, right = render.shape.quad(), vec3(-0.28, 0, -0.96), vec3(0.8, 0, -0.6)
  mesh:update("normal", { left, right, left, right })
  local camera = { eye = { 0, 0, -3 }, height = 2 }
  local mean = (s(left, vec3(1, 1, -3):normalize()) + s(right, vec3(-1, -1, -3):normalize())) / 2
  near(redraw(draw, { mesh = mesh, camera = camera }):read(0, 0), (paint * mean):min(1), 1e-3)
  for value, levels in pairs { [0.5] = { 127.5, 51, 102 }, [2] = { 255, 204, 255 } } do
    near(redraw(draw, { camera = camera, uniforms = { Ka = value, Kd = 0, Ks = 0 } }):read(0, 0) * 255, levels, 0.01)
  end
  local material = { ambient = paint, diffuse = 0.7 * paint, specular = 2.3 * paint, shininess = 2.5 }
  near(redraw({ program = "builtin:gouraud" }, { mesh = mesh, camera = camera, ambient = 0.3, material = material }):read(0, 0), paint * mean, 1e-3)
end

function tests.toon(frame)
  local draws, L, paint = frame(), vec3(0.5, 0.6, 0.8):normalize(), vec3(1.3, 1, 0.45)
  local red = { { 1, 0.5, 0.5 }, { 0.6, 0.3, 0.3 }, { 0.4, 0.2, 0.2 }, { 0.2, 0.1, 0.1 } }
  local blue = { { 0.8, 0.8, 0.8 }, { 0.4, 0.4, 0.8 }, { 0.2, 0.2, 0.4 }, { 0.1, 0.1, 0.1 } }
  for _, cosine in ipairs { 0.99, 0.97, 0.94, 0.51, 0.49, 0.26, 0.24 } do
    local N = L * cosine + L:cross(V):normalize() * math.sqrt(1 - cosine ^ 2)
    near(shade(draws[1], N), banded(paint * (0.2 + cosine) + 0.6 * highlight(N, L, V, 32)))
    near({ shade(draws[2], N), shade(draws[3], N) }, { red[band(cosine, 0.95)], blue[band(cosine, 0.98)] })
  end
end

function tests.gooch(frame)
  local L = vec3(1, 0.7, 0.3):normalize()
  for _, draw in ipairs { frame()[1], { program = "builtin:gooch" } } do
    for _, N in ipairs { SLANT, -L, (L + V + 0.1):normalize() } do
      local tone = vec3(0.58, 0.10, 0.76):mix({ 0.88, 0.81, 0.49 }, 0.5 * L:dot(N) + 0.5)
      near(shade(draw, N), 0.2 + 0.8 * tone + 0.9 * lambert(N, (L + V):normalize()) ^ 64)
    end
  end
end

function tests.viewer(frame)
  local changes = { lights = { { direction = -V } }, ambient = 0 }
  local lit = vec3(0.8 * lambert(SLANT, V) + 0.25 * highlight(SLANT, V, V, 32))
  local function shown(time) return shade(frame(time)[1], SLANT, changes) end
  assert(#frame()[1].mesh.parts > 10)
  near({ shown(1.9), shown(2), shown(4), shown(6) }, { lit, banded(lit), SLANT:abs(), lit })
  render.key("p", true)
  near(shown(9), lit)
  render.key("left", true)
  near(shown(9), SLANT:abs())
end

function tests.flag(frame)
  local draw, L = frame(0.5)[1], vec3(-0.6, 0.4, 0.7):normalize()
  local positions, wave = draw.mesh:attribute("position"), 0.1 * 3 * math.sin(12 + 1.5 - math.pi / 2)
  near(positions[#positions], { 1.5, 1 + 0.2 * wave, wave })
  -- Laid flat, at its top corner, which has the whole specular colour and a shininess of 64.
  for index, point in ipairs(positions) do positions[index] = vec3(point.xy, 0) end
  draw.mesh:update("position", positions)
  local corner, to_eye = positions[#positions] - { 0.001, 0.001, 0 }, (-L):reflect(V):mix(V, 0.1):normalize()
  local changes = { mesh = draw.mesh, camera = { eye = corner + 3 * to_eye, look_at = corner, height = 0.001 }, uniforms = { picture = texel(vec4(0.5)) } }
  near(redraw(draw, changes):read(0, 0), 0.5 * (0.35 + 0.7 * L.z) + vec3(150, 140, 110) / 255 * highlight(V, L, to_eye, 64), 5e-3)
end

function tests.temperature(frame)
  local draw = frame()[1]
  for degrees, part in pairs { [0] = 0, [40] = 0.25, [100] = 1 } do
    near(shade(draw, SLANT, {}, { temperature = degrees }), vec3("#3070ff"):mix("#ff4010", part) * 0.9)
  end
end

function tests.multitexture(frame)
  local function ramp(...) return render.texture { size = { 2, 1 }, format = "r32f", data = { ... }, filter = "nearest" } end
  local changes = { uniforms = { a = ramp(1, 2), b = ramp(10, 20) } }
  near(shade(frame()[3], V, changes, { uv = vec2(0.25), uv2 = vec2(0.75) })[1], (1 + 20) / 2)
end

function tests.colorkey(frame)
  local draws = frame()
  local leaf = render.texture { size = { 2, 1 }, data = { "#ff00ff", "#ff8000" }, filter = "nearest" }
  local target = redraw(draws[#draws], { uniforms = { leaf = leaf } }, 2, 2)
  near({ target:read(0, 0), target.depth:read(0, 0).x, target:read(1, 0) }, { vec4(), 1, vec4("#ff8000") })
  near(draws[1].uniforms.leaf:read(0, 0), { 1, 0, 1 })
end

function tests.bump(frame)
  local draws, L = frame(), vec3(1, 1, 1.5):normalize()
  local changes = { uniforms = { bricks = texel(vec4(1)), normals = texel(vec4(SLANT / 2 + 0.5, 1)) } }
  near(shade(draws[1], V, changes)[1], 0.15 + lambert(SLANT, L))
  -- With u along y, the map's x is the world's y, and its y the world's -x.
  near(shade(draws[2], V, changes, { tangent = vec4(0, 1, 0, 1) })[1], 0.15 + lambert(vec3(-SLANT.y, SLANT.x, SLANT.z), L))
end

function tests.environment(frame)
  -- A cube map whose texels hold their own directions.
  local data, draws = {}, frame()
  for index = 0, 6 * 32 * 32 - 1 do
    local s, t = (index % 32 + 0.5) / 16 - 1, (index // 32 % 32 + 0.5) / 16 - 1
    local faces = { { 1, -t, -s }, { -1, -t, s }, { s, 1, t }, { s, -1, -t }, { s, -t, 1 }, { -s, -t, -1 } }
    data[index + 1] = vec3(faces[index // 1024 + 1]):normalize()
  end
  local uniforms = { sky = render.texture { kind = "cube", size = { 32, 32 }, format = "rgba32f", data = data } }
  near(redraw(draws[1], { mesh = false, uniforms = uniforms, camera = { eye = -SLANT } }):read(0, 0), SLANT, 0.01)
  near(shade(draws[2], SLANT, { uniforms = uniforms }), (-V):reflect(SLANT), 0.01)
  near(shade(draws[3], SLANT, { uniforms = uniforms }), (-V):refract(SLANT, 1 / 1.5):mix((-V):reflect(SLANT), 0.2 ^ 5), 0.01)
end

function tests.noise(frame)
  local draws, p = frame(), vec3(0.3, 0.125, 0)
  local function at_p(draw, swirl)
    local changes = { lights = {}, ambient = 1, uniforms = { swirl = swirl }, transform = mat4.translate(-p), camera = { height = 0.01 } }
    return redraw(draw, changes):read(0, 0)
  end
  -- The noise itself is checked with the dialects; here it is an input.
  local function noise(call) return check.evaluate(call .. ", 0, 0", "const vec3 p = vec3(0.3, 0.125, 0);") end
  local first, second = noise "noise1(1.5 * p), noise1(3.0 * p)", noise "noise1(7.0 * p), 0"
  local turbulence = math.abs(first.x) + math.abs(first.y) / 2 + math.abs(second.x) / 4
  near(at_p(draws[1], 1), vec3(0.1, 0.25, 0.25):mix({ 0.95, 0.95, 0.9 }, math.abs(math.sin(3 * p.x + 2 * p.y + 4 * turbulence)) ^ 0.5), 2e-3)
  local ring = 0.5 + 0.5 * math.sin(45 * (p.xy + { 0.4, 0.3 } + 0.08 * noise("noise2(p * vec3(2, 2, 0.7))").xy):length())
  near(at_p(draws[2], 1), vec3(0.85, 0.62, 0.36):mix({ 0.5, 0.28, 0.12 }, ring ^ 2), 2e-3)
  -- On a stripe's edge, half of each.
  near(at_p(draws[3], 0), vec3(0.15, 0.2, 0.5):mix({ 1, 0.85, 0.4 }, 0.5), 2e-3)
end

return tests
