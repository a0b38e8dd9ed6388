-- The benchmark's scenes on LÖVE: SCENE (a model's path, or `cubes`) and FRAMES.

local SHADER = [[
#pragma language glsl3
varying vec3 world, facing;
#ifdef VERTEX
uniform mat4 model, view_projection;
attribute vec3 VertexNormal;
vec4 position(mat4 unused, vec4 vertex) {
  world = (model * vertex).xyz;
  facing = mat3(model) * VertexNormal;
  return view_projection * vec4(world, 1.0);
}
#else
uniform vec3 eye;
vec4 effect(vec4 color, Image image, vec2 uv, vec2 pixel) {
  vec3 n = normalize(facing), l = normalize(vec3(3.0, 4.0, 5.0) - world), h = normalize(l + normalize(eye - world));
  vec3 lit = vec3(0.8, 0.5, 0.25) * (0.2 + 0.8 * max(dot(n, l), 0.0)) + 0.3 * pow(max(dot(n, h), 0.0), 32.0);
  return vec4(lit, 1.0);
}
#endif
]]

local function read_model(path)
  local vertices, indices = {}, {}
  for line in io.lines(path) do
    local keyword, a, b, c = line:match "^(%a+) (%S+) (%S+) (%S+)"
    a, b, c = tonumber(a), tonumber(b), tonumber(c)
    if keyword == "v" then
      vertices[#vertices + 1] = { a, b, c, 0, 0, 0 }
    elseif keyword == "f" then
      local p, q, r = vertices[a], vertices[b], vertices[c]
      local ux, uy, uz, vx, vy, vz = q[1] - p[1], q[2] - p[2], q[3] - p[3], r[1] - p[1], r[2] - p[2], r[3] - p[3]
      for _, index in ipairs { a, b, c } do
        local v = vertices[index]
        v[4], v[5], v[6] = v[4] + uy * vz - uz * vy, v[5] + uz * vx - ux * vz, v[6] + ux * vy - uy * vx
        indices[#indices + 1] = index
      end
    end
  end
  for _, v in ipairs(vertices) do
    local length = math.sqrt(v[4] ^ 2 + v[5] ^ 2 + v[6] ^ 2)
    v[4], v[5], v[6] = v[4] / length, v[5] / length, v[6] / length
  end
  return vertices, indices
end

local function make_cube()
  local vertices, indices = {}, {}
  for face = 0, 5 do
    local axis, side = face % 3 + 1, face < 3 and -1 or 1
    for _, corner in ipairs { { -1, -1 }, { 1, -1 }, { 1, 1 }, { -1, 1 } } do
      local v = { 0, 0, 0, 0, 0, 0 }
      v[axis], v[axis % 3 + 1], v[(axis + 1) % 3 + 1] = 0.015 * side, 0.015 * corner[1], 0.015 * corner[2]
      v[axis + 3] = side
      vertices[#vertices + 1] = v
    end
    for _, corner in ipairs { 1, 2, 3, 1, 3, 4 } do indices[#indices + 1] = 4 * face + corner end
  end
  return vertices, indices
end

function love.load(arguments)
  local graphics, are_cubes = love.graphics, arguments[1] == "cubes"
  local width, height = are_cubes and 320 or 1280, are_cubes and 180 or 720
  local vertices, indices = (are_cubes and make_cube or read_model)(arguments[1])
  local format = { { "VertexPosition", "float", 3 }, { "VertexNormal", "float", 3 } }
  local mesh, shader = graphics.newMesh(format, vertices, "triangles", "static"), graphics.newShader(SHADER)
  mesh:setVertexMap(indices)

  -- A canvas has its first row at the top.
  local zoom, near, far = 1 / math.tan(math.rad(22.5)), 0.1, 100
  local z, w = (near + far) / (near - far), 2 * near * far / (near - far)
  shader:send("view_projection", { zoom * height / width, 0, 0, 0, 0, -zoom, 0, 0, 0, 0, z, w - 4 * z, 0, 0, -1, 4 })
  shader:send("eye", { 0, 0, 4 })
  graphics.setShader(shader)
  graphics.setDepthMode("less", true)
  graphics.setBlendMode("replace")

  local function draw(angle, x, y)
    local cosine, sine = math.cos(angle), math.sin(angle)
    shader:send("model", { cosine, 0, sine, x, 0, 1, 0, y, -sine, 0, cosine, 0, 0, 0, 0, 1 })
    graphics.draw(mesh)
  end
  local canvas = graphics.newCanvas(width, height)
  for frame = 0, tonumber(arguments[2]) - 1 do
    graphics.setCanvas { canvas, depth = true }
    graphics.clear(0, 0, 0, 1)
    if are_cubes then
      for index = 0, 4999 do
        draw(frame / 60 + index, index % 100 * 0.056 - 2.8, math.floor(index / 100) * 0.06 - 1.5)
      end
    else
      draw(frame / 60 * math.pi, 0, 0)
    end
    graphics.setCanvas()
    local image, file = canvas:newImageData(), assert(io.open(("%03d.png"):format(frame), "wb"))
    file:write(image:encode("png"):getString())
    file:close()
    image:release()
  end
  love.event.quit()
end

-- The usual handler would wait in a window.
function love.errorhandler(message)
  io.stderr:write(tostring(message), "\n")
  os.exit(1)
end
