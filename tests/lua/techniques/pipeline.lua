-- The examples that show a stage or a piece of state.
local check, example = require "check", require "example"
local near, same, redraw, texel = check.near, check.same, example.redraw, example.texel
local tests = {}

local V = vec3(0, 0, 1)

local function points(attributes) return render.mesh { primitive = "points", attributes = attributes } end

local function covered(target)
  local count = 0
  for index = 0, target.size.x * target.size.y - 1 do count = count + (target:read(index % target.size.x, index // target.size.x).a > 0 and 1 or 0) end
  return count
end

function tests.projection(frame)
  local draws, eye, point = frame(), vec3(0, 3.6, 5), vec3(1.2, 0, 2)
  local focal, depth = 1 / math.tan(math.rad(27.5)), eye:length() - point:dot(eye:normalize())
  local up = point:dot(vec3(0, 5, -3.6):normalize())
  for draw, divisor in pairs { [draws[1]] = depth, [draws[#draws // 2 + 1]] = eye:length() } do
    local pixel = (vec2(point.x, up) * focal / divisor + 1) * 32
    near(redraw(draw, { mesh = points { position = { point } }, camera = draw.camera }, 64, 64):read(pixel.x, pixel.y), { 1, 1, 1 })
  end
  same({ draws[5].mesh.triangle_count, draws[8].mesh.triangle_count, draws[11].mesh.triangle_count }, { 20, 80, 320 })
end

function tests.interpolation(frame)
  local draws = frame()
  -- u is 0 at the left, where w is 1, and 1 at the right, where w is 3.
  local mesh = render.mesh { primitive = "quads", attributes = {
    position = { { -1, -1, 0, 1 }, { 3, -3, 0, 3 }, { 3, 3, 0, 3 }, { -1, 1, 0, 1 } }, uv = { { 0, 0 }, { 1, 0 }, { 1, 0 }, { 0, 0 } },
  } }
  local changes = { mesh = mesh, camera = { view = mat4(), projection = mat4() }, uniforms = { marksOutside = true } }
  for index, u in ipairs { 0, 0.25, 0.5, 0.25 } do near(redraw(draws[index], changes):read(0, 0).r, 0.8 * (0.2 + 0.7 * u)) end
  -- The quad covers one sample of the pixel, and not its centre.
  for index, is_outside in pairs { [2] = true, [4] = false } do
    local target = check.target(1, 1, { samples = 4 })
    redraw(draws[index], { target = target, transform = mat4.translate(1.5, 0, 0), uniforms = { marksOutside = true } })
    same(target:read(0, 0).b == 0, is_outside)
  end
end

function tests.instancing(frame)
  local draw = frame()[1]
  -- From above, on the cube that is instance 5 of the second range. Its top is flat, so only the shade varies.
  local camera = { eye = { 0, 3, 2.1 }, look_at = { 0, 0, 2.1 }, up = { 0, 0, -1 }, height = 2 * 1.3 * 0.27 * 0.8 }
  local target = redraw(draw, { mesh = draw.mesh, ranges = draw.ranges, instances = draw.instances, camera = camera }, 8, 8)
  local lit = vec3("#f06878") * (0.4 + 0.6 * 0.8)
  for x = 2, 5 do near(target:read(x, 4), lit * (1 - 0.15 * (x - 1.5) / 4), 1e-3) end
end

function tests.clipping(frame)
  local draws, target = frame(), check.target(9, 1, { stencil = true })
  -- The example's three draws, on a ball that the plane z = 0.05 cuts.
  local ball = render.shape.sphere { radius = 0.5 }
  for index, draw in ipairs { draws[1], draws[2], draws[3] } do
    redraw(draw, {
      target = target, mesh = index < 3 and ball or draw.mesh, camera = { height = 2 / 9 }, transform = index == 3 and draw.transform or nil,
      stencil = draw.stencil, color_mask = draw.color_mask, depth_test = draw.depth_test, clip_distances = draw.clip_distances,
    })
  end
  near({ target:read(4, 0), target:read(6, 0), target:read(7, 0) }, { vec3(1.2, 0.35, 0.3) * 0.86, vec3(1.2, 0.35, 0.3) * 0.86, vec3() })
  near(draws[4].scissor, { 0.38 * 70, 0.4 * 70, 0.24 * 70, 0.3 * 70 })
  local bands = redraw(draws[5], { alpha_test = draws[5].alpha_test }, 1, 32)
  for y = 0, 31 do same(bands:read(0, y).b > 0, 0.5 + 0.5 * math.sin(40 * ((y + 0.5) / 16 - 1)) > 0.4) end
end

function tests.impostors(frame)
  local draw = frame()[1]
  draw.mesh:update("ball", { vec4(0.3, 0, 0, 0.5) })
  draw.mesh:update("paint", { vec3(1, 0, 0) })
  local target = redraw(draw, { mesh = draw.mesh, camera = { near = 1, far = 5 } }, 5, 1)
  local N, L, distance = vec3(-0.6, 0, 0.8), vec3(0.36, 0.48, 0.8), 3 - 0.4
  near(target:read(2, 0), vec3(0.2 + 0.8 * N:dot(L), 0, 0) + 0.5 * math.max((-L):reflect(N).z, 0) ^ 30, 1e-3)
  near({ target.depth:read(2, 0).x, target:read(1, 0) }, { (1 - 1 / distance) / (1 - 1 / 5), vec4() })
end

function tests.glyphs(frame)
  -- At the origin the two whirls add up to (0, -2.5): a full-size arrow that points down.
  local changes = { mesh = points { position = { { 0, 0 } } }, camera = { height = 1 }, uniforms = { vortex = { 1, 0 }, size = 1 } }
  local target = redraw(frame()[1], changes, 100, 100)
  near({ target:read(50, 5), target:read(50, 95), target:read(68, 42), target:read(68, 58).a }, { { 1, 0.8, 0.3 }, { 1, 0.8, 0.3 }, { 1, 0.8, 0.3 }, 0 })
  near(covered(target) / 1e4, 0.14 * 0.55 + 0.5 * 0.45 / 2, 0.005)
end

function tests.layers(frame)
  local draws = frame()
  local sky = draws[#draws].uniforms.sky
  local function seen(direction) return check.evaluate("texture(sky, d)", "uniform samplerCube sky; uniform vec3 d;", { sky = sky, d = direction }) end
  near(seen { 0, 1, 0 }, vec3("#7088b8"), 0.003)
  -- A mark towards each face, off its centre, so that a face that is turned or mirrored would miss it.
  for _, direction in ipairs { { 3, 1, 2 }, { -3, 2, -1 }, { 1, 3, 2 }, { -2, -3, 1 }, { 2, 1, 3 }, { 1, -2, -3 } } do
    local color, place = vec3(direction) / 6 + 0.5, mat4.translate(vec3(direction) / 4) * mat4.scale(0.1)
    redraw(draws[1], { target = draws[1].target, mesh = render.shape.cube(), transform = place, lights = {}, ambient = 0, material = { emission = color } })
    near(seen(direction), color, 0.003)
  end
end

function tests.tessellation(frame)
  local draw = frame()[1]
  local function hills(p)
    local sum = 0
    for _, strength in ipairs { 0.4, 0.2, 0.1, 0.05 } do
      sum, p = sum + strength * math.sin(p.x / 2) * math.cos(p.y / 2), vec2(1.6 * p.x - 1.2 * p.y, 1.2 * p.x + 1.6 * p.y) + 1
    end
    return 2.2 * sum
  end
  local function from_above(height) return { eye = { 0, height, 0 }, up = { 0, 0, -1 }, height = 1, near = height - 2, far = height + 2 } end
  local plane = render.shape.plane { size = 1 }
  local target = redraw(draw, { mesh = plane, camera = from_above(3) }, 3, 3)
  near(2 - 4 * target.depth:read(2, 0).x, hills(vec2(1 / 3, 1 / 3)), 2e-3)
  local function vertices(height) return covered(redraw(draw, { mesh = plane, camera = from_above(height), polygon_mode = "point" }, 64, 64)) end
  assert(vertices(6) > 4 * vertices(12) and vertices(30) <= 4)
end

function tests.particles(frame)
  local compute, buffers = render.compute, nil
  function render.compute(options)
    buffers = options.uniforms
    compute(options)
  end
  frame()
  local state = buffers.Particles:read()
  state[8] = 0.001 -- the second one dies
  buffers.Particles:update(state)
  local draw = frame()[1]
  local moved = buffers.Particles:read()
  for at = 1, #state, 4 * 37 do
    local p = vec3(table.unpack(state, at, at + 2))
    near({ table.unpack(moved, at, at + 2) }, p + 3 / 60 * (vec3(math.sin(p.y), math.sin(p.z), math.sin(p.x)) - 0.19 * p))
  end
  same(draw.indirect:read(), { 29999, 1, 0, 0 })
  buffers.Alive:update { 2, 2, 0, 1 }
  draw.indirect:update { 1, 1, 0, 0 }
  near(redraw(draw, { mesh = false, primitive = "points", indirect = draw.indirect }, 2, 2):read(1, 1), 0.3 * vec3(1, 0.5, 0.15))
end

function tests.fountain(frame)
  local launched, steps, step = frame()[1].capture:read(), 20, 1 / 60
  for _ = 1, 2 do launched = frame()[1].capture:read() end
  local flown
  for _ = 1, steps do flown = frame()[1].capture end
  flown = flown:read()
  for at = 1, 7 * 50, 7 do
    local start, velocity = vec3(table.unpack(launched, at, at + 2)), vec3(table.unpack(launched, at + 4, at + 6))
    assert(velocity.y > 4)
    near({ table.unpack(flown, at, at + 2) }, start + velocity * steps * step + vec3(0, -6, 0) * step * step * steps * (steps + 1) / 2)
  end
end

function tests.shadows(frame)
  local draws, up = frame(), vec3(0, 1, 0)
  local to_sun, lawn = vec3(math.sin(-1.35), 0.75, math.cos(-1.35)):normalize(), vec3("#78945c")
  local function ground_at(point)
    local camera = { eye = point + { 0, 20, 0 }, look_at = point, up = { 0, 0, -1 }, height = 0.01 }
    return redraw(draws[3], { mesh = draws[3].mesh, transform = draws[3].transform, camera = camera }):read(0, 0)
  end
  local function fogged(light) return vec3("#c8d4e4"):mix(lawn * light, math.exp(-(0.035 * 20) ^ 2)) end
  local ambient = vec3(0.42, 0.44, 0.54)
  near(ground_at(vec3(-5, -0.1, 0)), fogged(ambient + vec3(1.15, 1.05, 0.8) * to_sun:dot(up)), 1e-3)
  -- Where the ray through the middle of the tallest house meets the ground.
  near(ground_at(vec3(-2.9, 2.5, -2.9) - to_sun * 2.6 / to_sun.y), fogged(ambient), 1e-3)
end

function tests.blending(frame)
  frame()
  local src, dst = vec4(0, 1, 0, 0.7), vec4(1, 0, 0, 1)
  local factors = { 0, 1, src, dst, 0.7, 0.3 }
  for row = 1, 6 do
    for column = 1, 6 do
      near(render.screen:read(10 * column + 5, 10 * (6 - row) + 5), (src * factors[row] + dst * factors[column]).rgb:min(1), 0.004)
    end
  end
end

function tests.offscreen(frame)
  local draws = frame(1 / math.pi)
  -- At this time the inner cube is not turned, so its middle has the colour of +z.
  local target = redraw(draws[#draws], {}, 9, 9)
  near({ target:read(4, 4), target:read(0, 0) }, { V * 0.9, vec3("#f0e8d8") * 0.9 }, 0.004)
end

function tests.gbuffer(frame)
  local draws, N, bulb = frame(), vec3(0.6, 0, 0.8), vec3(1, 1, 2)
  local camera, stored = { height = 0.001, near = 1, far = 5 }, draws[1].target
  redraw(draws[1], { target = stored, clear = { 0, 0, 0, 0 }, mesh = example.patch(N), camera = camera, material = { diffuse = { 1, 0.6, 0.2 } } })
  near({ stored.color.albedo:read(9, 9), stored.color.normal:read(9, 9), stored.color.depth:read(9, 9).x }, { { 1, 0.6, 0.2 }, N, 0.5 }, 1e-3)
  local lit = redraw(draws[2], { mesh = false, camera = camera, lights = { { position = bulb, attenuation = { 1, 0, 0.5 } } } })
  near(lit:read(0, 0), vec3(1, 0.6, 0.2) * (0.2 + N:dot(bulb:normalize()) / (1 + 0.5 * 6)), 2e-3)
end

function tests.starfield(frame)
  local draw = frame(2)[1]
  for _, z in ipairs { 0.1 ^ 0.5, 0.8 ^ 0.5 } do
    -- It has wrapped around once. There are two stars in one place, whose light adds up.
    local star, size = { 10, 0, z + 0.8 }, 20 * z * z
    local changes = { mesh = points { star = { star, star }, color = { vec3(1), vec3(0.5) } }, depth_test = false, uniforms = { sprite = texel(vec4(1)) } }
    changes.camera = { eye = { 0, 0, 0 }, look_at = { 0, 0, -1 }, far = 1000, fov = 50 }
    local target = redraw(draw, changes, 64, 64)
    local x = 32 + 32 * 10 / (1000 - 999.9 * z) / math.tan(math.rad(25))
    near({ target:read(x, 32).r, covered(target) }, { 1.5 * example.smoothstep(1, 7, size), size * size }, 1e-3)
  end
end

function tests.life(frame)
  local cells = frame()[1].target
  local function glider(left, bottom)
    local rows = ""
    for index = 0, 24 do rows = rows .. (cells:read(left + index % 5, bottom + index // 5).r > 0.5 and "#" or ".") end
    return rows
  end
  local before = glider(11, 4)
  same(select(2, before:gsub("#", "")), 5)
  for _ = 1, 4 do frame() end
  same(glider(12, 5), before)
end

return tests
