-- What the compatibility profile is no oracle for.
local check = require "check"
local test, near, same = check.test, check.near, check.same

local function shade(stages, options)
  options = options or {}
  options.target, options.program = options.target or check.target(), render.program(type(stages) == "string" and { fragment = stages } or stages)
  render.draw(options)
  return options.target:read(0, 0)
end

test("a dialect is told from the source, and its macros say so", function()
  local macros = "\n#ifdef GL_ES\n#define ES 1\n#else\n#define ES 0\n#endif\n"
  local legacy, modern = "void main() { gl_FragColor = vec4(__VERSION__, ES, 0, 0); }", "out vec4 c; void main() { c = vec4(__VERSION__, ES, 0, 0); }"
  for _, case in ipairs {
    { "", legacy, 110, 0 }, { "#version 120", legacy, 120, 0 }, { "#version 130", legacy, 130, 0 }, { "#version 400 compatibility", legacy, 400, 0 },
    { "", modern, 330, 0 }, { "#version 100", "precision mediump float;" .. legacy, 100, 1 }, { "#version 300 es", "precision lowp int;" .. modern, 300, 1 },
  } do
    near(shade(case[1] .. macros .. case[2]), { case[3], case[4] })
  end
end)

test("names that became keywords and built-ins", function()
  local picture = render.texture { size = { 1, 1 }, format = "r32f", data = { 5 } }
  near(shade([[
    uniform sampler2D texture; uniform float sample, smooth; struct layout { float flat, buffer; };
    float round(float x) { return 7.0; } mat2 inverse(mat2 m) { return m * 2.0; } float noise1(vec2 p) { return 3.0; }
    void main() {
      layout patch = layout(sample, smooth); float uint = 1.0, centroid = noise1(vec2(0)), clamp = 2.0;
      gl_FragColor = vec4(texture2D(texture, vec2(0)).r, patch.flat + patch.buffer, round(0.2) + uint + clamp, inverse(mat2(centroid))[0].x);
    }]], { uniforms = { texture = picture, sample = 1, smooth = 2 } }), { 5, 3, 10, 6 })
end)

test("gl_FragColor goes to every attachment, and gl_FragData to its own", function()
  local target = render.framebuffer { size = { 1, 1 }, color = { {}, {}, {} } }
  local function reds() return { target.color[1]:read(0, 0).r, target.color[2]:read(0, 0).r, target.color[3]:read(0, 0).r } end
  shade("void main() { gl_FragColor = vec4(0.2); }", { target = target })
  near(reds(), { 0.2, 0.2, 0.2 })
  shade("#extension GL_EXT_draw_buffers : require\nvoid main() { gl_FragData[0] = vec4(0.4); gl_FragData[1] = vec4(0.6); }", { target = target })
  near(reds(), { 0.4, 0.6, 0.2 })
  near(shade("void main() { gl_FragColor = vec4(0.2); }", { alpha_test = { ref = 0.5 } }), { 0, 0, 0, 0 })
end)

test("without gl_ClipVertex, the planes clip the position", function()
  local program = render.program { vertex = "void main() { gl_Position = ftransform(); }" }
  same(check.drawn(2, 2, { program = program, mesh = check.quad, camera = { height = 2 }, clip_planes = { { 0, 1, 0, 0 } } }), "##/..")
end)

test("EXT_gpu_shader4", function()
  local start = "#version 120\n#extension GL_EXT_gpu_shader4 : require\n#ifndef GL_EXT_gpu_shader4\n#error\n#endif\n"
  near(shade({
    vertex = start .. "flat varying unsigned int bits; void main() { gl_Position = gl_Vertex; bits = 6u >> 1 | unsigned int(gl_InstanceID); }",
    fragment = start .. [[flat varying unsigned int bits; uniform sampler2D t; varying out vec4 c;
      void main() { c = vec4(bits, texelFetch2D(t, ivec2(1, 0), 0).r, textureSize2D(t, 0).x, truncate(-1.5)); }]],
  }, { uniforms = { t = render.texture { size = { 2, 1 }, format = "r32f", data = { 8, 9 } } } }), { 3, 9, 2, -1 })
end)

test("EXT_geometry_shader4 takes the draw's primitive, and makes what its loops suggest", function()
  local function drawn(body, primitive, positions, defines)
    return check.drawn(4, 2, { mesh = render.mesh { primitive = primitive, attributes = { position = positions } }, program = render.program {
      vertex = "varying float one; void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Color; one = 1.0; }", defines = defines,
      geometry = "#version 120\n#extension GL_EXT_geometry_shader4 : enable\nvarying in float one[]; void main() {"
        .. body:gsub("AT(%b())", "gl_Position = %1; gl_FrontColor = gl_FrontColorIn[0] * one[0]; EmitVertex();") .. "}",
    } })
  end
  local copy = "for (int i = 0; i < gl_VerticesIn; i++) { AT(gl_PositionIn[i]) } EndPrimitive();"
  local corners = { { -1, -1 }, { 1.1, -1 }, { -1, 1.1 } }
  same(drawn(copy, "triangles", corners), "#.../###.")
  same(drawn(copy, "lines", { { -1, 0.5 }, { 1, 0.5 } }), "####/....")
  same(drawn(copy, "points", { { 0.75, -0.5 } }), "..../...#")
  same(drawn("AT(gl_PositionIn[0]) AT(gl_PositionIn[0] + vec4(3, 0, 0, 0)) EndPrimitive();", "points", { { 0, 0.5 } }), "..##/....")
  same(drawn(copy, "lines", { { -0.75, 0.5 }, { 0.75, 0.5 } }, { RENDER_GEOMETRY_OUTPUT = "points" }), "#..#/....")
end)

test("glman's names, Timer and noise textures", function()
  local stages = {
    vertex = [[#version 330 compatibility
      out vec4 seen; void main() { seen = vec4(aTexCoord0.st, (uNormalMatrix * aNormal).z * aColor.a, (uModelViewMatrix * aVertex).z);
      gl_Position = uModelViewProjectionMatrix * aVertex; }]],
    fragment = "#version 330 compatibility\nin vec4 seen; uniform float Timer; void main() { gl_FragColor = seen + Timer; }",
  }
  near(shade(stages, { mesh = check.quad }), { 0.5, 0.5, 1, -3 })
  for _, lookup in ipairs { "Noise2, gl_FragCoord.xy / 15.3", "Noise3, gl_FragCoord.xyx / 15.3" } do
    local target, sum, least, most = check.target(16, 16), vec4(), vec4(1), vec4()
    shade("uniform sampler2D Noise2; uniform sampler3D Noise3; void main() { gl_FragColor = texture(" .. lookup .. "); }", { target = target })
    for index = 0, 255 do
      local texel = target:read(index % 16, index // 16)
      sum, least, most = sum + texel, least:min(texel), most:max(texel)
    end
    near(sum / 256, vec4(0.5), 0.06)
    near((most - least) / vec4(1, 0.5, 0.25, 0.125), vec4(0.65), 0.4)
  end
end)

test("WebGL 1 and 2, and variables that start at zero", function()
  near(shade {
    vertex = "attribute highp vec2 a_position; varying mediump vec2 v; void main() { v = a_position + 2.0; gl_Position = vec4(a_position, 0, 1); }",
    fragment = [[#extension GL_OES_standard_derivatives : enable
      #extension GL_EXT_frag_depth : enable
      precision highp float; precision lowp sampler2D; varying mediump vec2 v;
      void main() { gl_FragDepthEXT = 0.5; gl_FragColor = vec4(v, dFdx(v.x), gl_MaxVaryingVectors >= 8); }]],
  }, { 2, 2, 2, 1 })
  near(shade [[#version 300 es
    precision highp float; struct S { vec2 pair[2]; int n; }; float total, list[3]; out vec4 c;
    void add(out float sum) { sum += 1.0; }
    void main() {
      S s; mat2 m[2]; float a = 2.0, b; add(a);
      for (int i; i < 3; i++) { float fresh; fresh += 1.0; total += fresh + list[i]; }
      c = vec4(a + b, total, s.pair[1].y + float(s.n) + m[1][1].y, unpackHalf2x16(packHalf2x16(vec2(0.5))).x);
    }]], { 1, 3, 0, 0.5 })
end)

test("three.js declares its inputs for a shader", function()
  near(shade({
    vertex = [[varying vec4 seen; void main() {
      seen = vec4(uv.x, (normalMatrix * normal).z, (modelMatrix * vec4(position, 1.0)).x, 0);
      gl_Position = projectionMatrix * viewMatrix * modelMatrix * vec4(position, 1.0); }]],
    fragment = "varying vec4 seen; void main() { vec3 normal = seen.xyz; gl_FragColor = vec4(normal, cameraPosition.x); }",
  }, { mesh = check.quad, camera = { eye = { 4, 0, 0 } }, transform = mat4.translate(1, 0, 0) * mat4.rotate(math.pi / 2, 0, 1, 0) }), { 0.5, 1, 1, 4 })
end)

test("a lone procedure stands in for main", function()
  near(shade "void paint() { gl_FragColor = vec4(2); } void propFuncFS(void) { paint(); }", { 2, 2, 2, 2 })
end)

test("a Shadertoy shader in a script: its viewport, its alpha, and channels of each kind", function()
  local target = check.target(4, 1)
  shade("void mainImage(out vec4 c, vec2 p) { c = vec4(p.x, iResolution.xz, 0.25); }", { target = target, viewport = { 2, 0, 2, 1 } })
  near(target:read(3, 0), { 1.5, 2, 1, 0.25 })
  local cube = render.texture { kind = "cube", size = { 1, 1 }, format = "r32f", data = { 1, 2, 3, 4, 5, 6 } }
  local flat = render.texture { size = { 3, 2 } }
  near(shade("void mainImage(out vec4 c, vec2 p) { c = vec4(textureSize(iChannel1, 0).x, iChannelResolution[2]); }",
    { uniforms = { iChannel1 = cube } }), { 1, 1, 1, 1 })
  render.pass({ uniforms = { iChannel2 = flat } }, function()
    near(shade "void mainImage(out vec4 c, vec2 p) { c = vec4(iChannelResolution[2], iSampleRate); }", { 3, 2, 1, 44100 })
  end)
end)

test("noise has the properties that the specification lists", function()
  for length, point in ipairs { "p.x + 37.3 * p.y", "p", "vec3(p, p.x - p.y)", "vec4(p, p.y, -p.x)" } do
    local body = "vec2 p = floor(gl_FragCoord.xy) * 0.73 - 11.0; c = vec4(noise2(%s), noise1(%s + 0.002), noise1(%s + 3.0));"
    local target = check.target(32, 32)
    shade(("#version %d\nout vec4 c; void main() { %s }"):format(length % 2 == 0 and 130 or 450, body:format(point, point, point)), { target = target })
    local sum, least, most, squares, with_second, with_far = 0, 0, 0, 0, 0, 0
    for index = 0, 1023 do
      local value, second, close, far = table.unpack(target:read(index % 32, index // 32))
      near(close, value, 0.03)
      sum, least, most, squares = sum + value, math.min(least, value), math.max(most, value), squares + value * value
      with_second, with_far = with_second + value * second, with_far + value * far
    end
    assert(least >= -1 and least < -0.6 and most > 0.6 and most <= 1, least .. " to " .. most)
    near({ sum / 1024, with_second / squares / 2, with_far / squares / 2 }, { 0, 0, 0 }, 0.06)
  end
  near(shade "void main() { gl_FragColor = vec4(noise4(0.3).xyz - noise3(0.3), noise1(0.3) != 0.0); }", { 0, 0, 0, 1 })
end)

check.done()
