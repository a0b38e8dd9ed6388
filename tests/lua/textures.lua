local check = require "check"
local test, near, same, fails, evaluate = check.test, check.near, check.same, check.fails, check.evaluate

local function counting(count, scale)
  local numbers = {}
  for index = 1, count do numbers[index] = index * (scale or 1) end
  return numbers
end

-- The size, the sampler's name, a place in the last texel, and how many texels there are.
local KINDS = {
  ["1d"] = { { 2 }, "1D", "0.75", 2 }, ["2d"] = { { 2, 2 }, "2D", "0.75, 0.75", 4 }, ["3d"] = { { 2, 2, 2 }, "3D", "0.75, 0.75, 0.75", 8 },
  cube = { { 1, 1 }, "Cube", "0, 0, -1", 6 }, rect = { { 3, 2 }, "2DRect", "2.5, 1.5", 6 }, ["1d_array"] = { { 2, 3 }, "1DArray", "0.75, 2", 6 },
  ["2d_array"] = { { 1, 2, 3 }, "2DArray", "0.5, 0.75, 2", 6 }, cube_array = { { 1, 1, 2 }, "CubeArray", "0, 0, -1, 1", 12 },
}

local function vector(list)
  local length = select(2, list:gsub(",", "")) + 1
  return length == 1 and list or ("vec%d(%s)"):format(length, list)
end

for prefix, format in pairs { [""] = "r32f", i = "r32i", u = "r32ui" } do
  for kind, case in pairs(KINDS) do
    test(prefix .. "sampler" .. case[2], function()
      local texture = render.texture { kind = kind, size = case[1], format = format, data = counting(case[4]), filter = "nearest" }
      near(evaluate(("texture(t, %s)"):format(vector(case[3])), ("uniform %ssampler%s t;"):format(prefix, case[2]), { t = texture }, 400), { case[4], 0, 0, 1 })
    end)
  end

  test(prefix .. "samplerBuffer", function()
    local texture = render.texture { kind = "buffer", format = format, data = { 4, 5, 6 } }
    near(evaluate("texelFetch(t, 2).r, textureSize(t), 0, 0", ("uniform %ssamplerBuffer t;"):format(prefix), { t = texture }), { 6, 3 })
    near(texture:read(1)[1], 5)
  end)

  for kind, sampler in pairs { ["2d"] = { "2DMS", "ivec2(0)", { 1, 1 } }, ["2d_array"] = { "2DMSArray", "ivec3(0, 0, 1)", { 1, 1, 2 } } } do
    test(prefix .. "sampler" .. sampler[1], function()
      local texture = render.texture { kind = kind, size = sampler[3], format = format, samples = 4 }
      local fragment = ("#version 400\nout %svec4 value; void main() { value = %svec4(gl_SampleID + 1); }"):format(prefix, prefix)
      render.draw { target = render.framebuffer { color = { { texture = texture, layer = kind == "2d_array" and 1 or nil } } }, program = render.program { fragment = fragment } }
      near(evaluate(("texelFetch(t, %s, 2)"):format(sampler[2]), ("uniform %ssampler%s t;"):format(prefix, sampler[1]), { t = texture })[1], 3)
    end)
  end
end

for kind, case in pairs(KINDS) do
  if kind ~= "3d" then
    test("sampler" .. case[2] .. "Shadow, and the plain one on the same texture", function()
      local depth = case[4] / 16
      local texture = render.texture { kind = kind, size = case[1], format = "depth32f", data = counting(case[4], 1 / 16), compare = "less", filter = "nearest" }
      local function shadow(reference)
        if kind == "cube_array" then return ("texture(s, vec4(%s), %f)"):format(case[3], reference) end
        return ("texture(s, %s)"):format(vector(case[3] .. (kind == "1d" and ", 0, " or ", ") .. reference))
      end
      local expression = ("%s, %s, texture(t, %s).r, 0"):format(shadow(depth - 0.01), shadow(depth + 0.01), vector(case[3]))
      near(evaluate(expression, ("uniform sampler%sShadow s; uniform sampler%s t;"):format(case[2], case[2]), { s = texture, t = texture }, 400), { 1, 0, depth })
    end)
  end
end

local function each_format(visit)
  for channels, name in ipairs { "r", "rg", "rgb", "rgba" } do
    for _, suffix in ipairs { "8", "16", "16f", "32f", "8_snorm", "16_snorm", "8i", "16i", "32i", "8ui", "16ui", "32ui" } do visit(name .. suffix, channels) end
  end
  for name, channels in pairs { srgb8_alpha8 = 4, r3_g3_b2 = 3, rgb565 = 3, rgba4 = 4, rgb5_a1 = 4, rgb10_a2 = 4, rgb10_a2ui = 4, r11f_g11f_b10f = 3 } do
    visit(name, channels)
  end
end

each_format(function(format, channels)
  test("the format " .. format .. " is filled, drawn into, cleared and read", function()
    local prefix = format:find("ui$") and "u" or format:find("i$") and "i" or ""
    local value = prefix == "" and { 1 / 3, 2 / 3, 1, 1 } or { 5, 6, 7, 3 }
    if format:find("snorm") or prefix == "i" or format:find("%df$") and channels ~= 3 then value[1] = -value[1] end
    local own, tolerance = { table.unpack(value, 1, channels) }, format == "r3_g3_b2" and 0.06 or 0.02
    near(render.texture { size = { 1, 1 }, format = format, data = own }:read(0, 0), own, tolerance)
    -- OpenGL requires no driver to draw into these.
    if channels == 3 and format:find("^rgb[138]") or format:find("snorm") then return end
    local target = render.framebuffer { size = { 1, 1 }, color = { { format = format } } }
    local fragment = ("#version 330\nout %svec4 o; void main() { o = %svec4(%s); }"):format(prefix, prefix, table.concat(value, ", "))
    render.draw { target = target, program = render.program { fragment = fragment } }
    near(target:read(0, 0), own, tolerance)
    render.pass { target = target, clear = { 1, 1, 1, 1 } }
    near(target:read(0, 0)[1], 1)
  end)
end)

test("depth and stencil formats", function()
  for _, format in ipairs { "depth16", "depth24", "depth32", "depth32f", "depth24_stencil8", "depth32f_stencil8" } do
    local target = render.framebuffer { size = { 1, 1 }, color = {}, depth = { format = format } }
    near(target.depth:read(0, 0)[1], 1)
    render.draw { target = target, mesh = check.quad, program = check.flat, transform = mat4.translate(0, 0, -0.5) }
    near(target.depth:read(0, 0)[1], 0.25)
  end
  for _, format in ipairs { "stencil8", "depth24_stencil8" } do
    local target = render.framebuffer { size = { 1, 1 }, depth = { format = format } }
    render.draw { target = target, program = check.flat, stencil = { ref = 9, pass = "replace" } }
    near(evaluate("texture(t, vec2(0.5)).r", "uniform usampler2D t;", { t = target.depth })[1], 9)
  end
end)

local function sample(options, place, call)
  options.size, options.format, options.data = options.size or { 2, 1 }, "r32f", options.data or { 1, 3 }
  return evaluate((call or "texture(t, vec2(%s, 0.5))"):format(place), "uniform sampler2D t;", { t = render.texture(options) })[1]
end

test("filters, wrap modes and mipmaps", function()
  near({ sample({}, 0.4), sample({ filter = "nearest" }, 0.4) }, { 1.6, 1 }, 0.01)
  near({ sample({}, 1.25), sample({ wrap = "mirror" }, 1.25), sample({ wrap = "mirror" }, 1.75), sample({ wrap = "clamp" }, 1.75) }, { 1, 3, 1, 3 })
  near(sample({ wrap = "border", border = { 7, 0, 0, 0 } }, 1.75), 7)
  near({ sample({ mipmaps = true }, 1, "textureLod(t, vec2(0.25), %s)"), sample({}, 1, "textureLod(t, vec2(0.25), %s)") }, { 2, 1 })
end)

test("anisotropy keeps stripes that a plain mipmap blurs", function()
  local data = {}
  for index = 0, 1023 do data[index + 1] = index % 32 // 4 % 2 end
  local target = check.target(32, 4)
  local program = render.program { fragment = check.fragment("texture(t, uv)", "uniform sampler2D t; in vec2 uv;") }
  local function contrast(anisotropy)
    render.draw { target = target, program = program, uniforms = { t = render.texture { size = { 32, 32 }, format = "r8", data = data, mipmaps = true, anisotropy = anisotropy } } }
    return target:read(5, 1)[1] - target:read(1, 1)[1]
  end
  near(contrast(1), 0, 0.01)
  assert(contrast(16) > 0.7)
end)

test("sRGB is decoded when read, and raw bytes are stored as they are", function()
  local function red(srgb) return evaluate("texture(t, vec2(0))", "uniform sampler2D t;", { t = render.texture { size = { 1, 1 }, data = "\128\0\0\255", srgb = srgb } })[1] end
  near({ red(false), red(true) }, { 128 / 255, ((128 / 255 + 0.055) / 1.055) ^ 2.4 }, 2e-3)
end)

test("update, and a buffer behind a texture", function()
  local texture, buffer = render.texture { size = { 2, 1 }, format = "rg32f" }, render.buffer { data = { 1, 2 } }
  texture:update { { 1, 2 }, { 3, 4 } }
  same({ texture:read(1, 0), texture.size[1], texture.size.y }, { vec4(3, 4, 0, 1), 2, 1 })
  local view = render.texture { kind = "buffer", format = "r32f", data = buffer }
  buffer:update { 5, 6, 7 }
  near(evaluate("texelFetch(t, 2)", "uniform samplerBuffer t;", { t = view })[1], 7)
end)

test("samplers that share a binding get units of their own", function()
  local function texel(value) return render.texture { size = { 1, 1 }, format = "r32f", data = { value } } end
  local declarations = "layout(binding = 1) uniform sampler2D a; layout(binding = 1) uniform sampler2D b[2];"
  near(evaluate("texture(a, vec2(0)).r, texture(b[0], vec2(0)).r, texture(b[1], vec2(0)).r, 0", declarations, { a = texel(1), b = { texel(2), texel(3) } }, 420), { 1, 2, 3 })
end)

test("mistakes are caught before the driver", function()
  local integers = render.texture { size = { 1, 1 }, format = "r8ui" }
  fails("needs the type `usampler2D`", evaluate, "texture(t, vec2(0))", "uniform sampler2D t;", { t = integers })
  fails("`t` is a `samplerCube`", evaluate, "texture(t, vec3(1))", "uniform samplerCube t;", { t = render.texture { size = { 1, 1 } } })
  fails("cannot have a `linear` filter", render.texture, { size = { 1, 1 }, format = "r8ui", filter = "linear" })
  fails("has 3 numbers, but this texture needs 4", render.texture, { size = { 1, 1 }, data = { 1, 1, 1 } })
  fails("divide bytes by 255", render.texture, { size = { 1, 1 }, data = { 255, 0, 0, 255 } })
  fails("above the driver's limit", render.texture, { size = { 1 << 20, 1 } })
  fails("x is 1, but runs from 0 to 0", integers.read, integers, 1, 0)
end)

check.done()
