---@meta
-- The API of `render`, for the Lua language server. No scene runs this file. `man render-lua` says more.

---@alias render.Compare "never"|"less"|"equal"|"lequal"|"greater"|"notequal"|"gequal"|"always"
---@alias render.BlendPreset "alpha"|"add"|"multiply"|"premultiplied"
---@alias render.BlendEquation "add"|"subtract"|"reverse_subtract"|"min"|"max"
---@alias render.StencilAction "keep"|"zero"|"replace"|"incr"|"incr_wrap"|"decr"|"decr_wrap"|"invert"
---@alias render.Face "back"|"front"|"front_and_back"
---@alias render.Winding "ccw"|"cw"
---@alias render.PolygonMode "fill"|"line"|"point"
---@alias render.FogMode "linear"|"exp"|"exp2"
---@alias render.Shading "smooth"|"flat"
---@alias render.Scalar "f32"|"f64"|"f16"|"i8"|"u8"|"i16"|"u16"|"i32"|"u32"
---@alias render.TextureKind "1d"|"2d"|"3d"|"cube"|"rect"|"1d_array"|"2d_array"|"cube_array"|"buffer"
---@alias render.Filter "nearest"|"linear"
---@alias render.Wrap "repeat"|"mirror"|"clamp"|"border"
---@alias render.LightKind "directional"|"point"|"spot"
---@alias render.Align "left"|"center"|"right"
---@alias render.Primitive
---| "points"
---| "lines"
---| "line_strip"
---| "line_loop"
---| "triangles"
---| "triangle_strip"
---| "triangle_fan"
---| "quads"
---| "lines_adjacency"
---| "line_strip_adjacency"
---| "triangles_adjacency"
---| "triangle_strip_adjacency"
---| "patches"
---@alias render.BlendFactor
---| "zero"
---| "one"
---| "src_color"
---| "one_minus_src_color"
---| "src_alpha"
---| "one_minus_src_alpha"
---| "dst_color"
---| "one_minus_dst_color"
---| "dst_alpha"
---| "one_minus_dst_alpha"
---| "constant_color"
---| "one_minus_constant_color"
---| "constant_alpha"
---| "one_minus_constant_alpha"
---| "src1_color"
---| "one_minus_src1_color"
---| "src1_alpha"
---| "one_minus_src1_alpha"
---| "src_alpha_saturate"

---@alias render.Vector render.Vec|number[]
---@alias render.Color render.Vector|string 3 or 4 numbers, or "#rrggbb"
---@alias render.Rgb render.Color|number One number is a grey
---@alias render.Matrix render.Mat|render.Quat|number[]
---@alias render.Data (number|render.Vector|render.Mat)[]|string|render.Buffer A list, raw bytes or a buffer
---@alias render.Map render.Texture|render.Framebuffer|string
---@alias render.Format "rgba8"|"r8"|"rgba16f"|"rgba32f"|"r32f"|"r32ui"|"depth24"|"depth24_stencil8"|string
---@alias render.Builtin
---| "builtin:phong"
---| "builtin:gouraud"
---| "builtin:toon"
---| "builtin:gooch"
---| "builtin:normals"
---| "builtin:unlit"
---| "builtin:grayscale"
---| "builtin:blur"
---| "builtin:quantize"
---| "builtin:edges"

-- Vectors, matrices and quaternions

---Immutable. Any swizzle works, as in GLSL.
---@class render.Vec
---@field x number
---@field y number
---@field z number
---@field w number
---@field [integer] number
---@field [string] any
---@operator add(render.Vector|number): render.Vec
---@operator sub(render.Vector|number): render.Vec
---@operator mul(render.Vector|number): render.Vec
---@operator div(render.Vector|number): render.Vec
---@operator idiv(render.Vector|number): render.Vec
---@operator mod(render.Vector|number): render.Vec
---@operator pow(render.Vector|number): render.Vec
---@operator unm: render.Vec
---@field dot fun(self: render.Vec, other: render.Vector): number
---@field cross fun(self: render.Vec, other: render.Vector): render.Vec
---@field length fun(self: render.Vec): number
---@field distance fun(self: render.Vec, other: render.Vector): number
---@field normalize fun(self: render.Vec): render.Vec
---@field mix fun(self: render.Vec, other: render.Vector|number, share: render.Vector|number): render.Vec
---@field reflect fun(self: render.Vec, normal: render.Vector): render.Vec
---@field refract fun(self: render.Vec, normal: render.Vector, ratio: number): render.Vec
---@field min fun(self: render.Vec, other: render.Vector|number): render.Vec
---@field max fun(self: render.Vec, other: render.Vector|number): render.Vec
---@field clamp fun(self: render.Vec, least: render.Vector|number, most: render.Vector|number): render.Vec
---@field abs fun(self: render.Vec): render.Vec
---@field floor fun(self: render.Vec): render.Vec
---@field fract fun(self: render.Vec): render.Vec

---Immutable. `m[1]` is the first column.
---@class render.Mat
---@field [integer] render.Vec
---@operator mul(render.Mat): render.Mat
---@operator mul(render.Vec): render.Vec
---@operator mul(number): render.Mat
---@operator add(render.Mat): render.Mat
---@operator sub(render.Mat): render.Mat
---@operator div(number): render.Mat
---@operator unm: render.Mat
---@field inverse fun(self: render.Mat): render.Mat
---@field transpose fun(self: render.Mat): render.Mat
---@field determinant fun(self: render.Mat): number

---@class render.Quat
---@field x number
---@field y number
---@field z number
---@field w number
---@operator mul(render.Quat): render.Quat
---@operator mul(render.Vec): render.Vec
---@field inverse fun(self: render.Quat): render.Quat
---@field normalize fun(self: render.Quat): render.Quat
---@field length fun(self: render.Quat): number
---@field dot fun(self: render.Quat, other: render.Quat): number
---@field slerp fun(self: render.Quat, other: render.Quat, share: number): render.Quat

---@type fun(...: number|render.Vector|string): render.Vec
vec2 = nil
---@type fun(...: number|render.Vector|string): render.Vec
vec3 = nil
---@type fun(...: number|render.Vector|string): render.Vec
vec4 = nil
---@type fun(...: number|render.Vector|render.Matrix): render.Mat
mat3 = nil

---Angles are in radians. Three numbers serve for a vector.
---@class render.Mat4Constructors
---@overload fun(...: number|render.Vector|render.Matrix): render.Mat
---@field translate fun(by: render.Vector|number, y?: number, z?: number): render.Mat
---@field rotate fun(angle: number, axis: render.Vector|number, y?: number, z?: number): render.Mat
---@field scale fun(by: render.Vector|number, y?: number, z?: number): render.Mat
---@field look_at fun(eye: render.Vector, target: render.Vector, up?: render.Vector): render.Mat
---@field perspective fun(fovy: number, aspect: number, near: number, far: number): render.Mat
---@field ortho fun(left: number, right: number, bottom: number, top: number, near: number, far: number): render.Mat
---@field frustum fun(left: number, right: number, bottom: number, top: number, near: number, far: number): render.Mat
mat4 = {}

---@class render.QuatConstructors
---@overload fun(...: number|render.Matrix): render.Quat
---@field rotate fun(angle: number, axis: render.Vector|number, y?: number, z?: number): render.Quat
---@field between fun(from: render.Vector, to: render.Vector): render.Quat
quat = {}

-- Draws

---@class render.ShadingOptions
---@field program? render.Program|render.Builtin|string|false The default is "builtin:phong"
---@field transform? render.Matrix|false The model matrix, after that of the pass
---@field camera? render.Camera|render.CameraOptions|false The default has its eye at {0, 0, 3}
---@field lights? render.Light|render.Light[]|false The default is one white light from the eye
---@field ambient? render.Rgb The scene's ambient light (0.2)
---@field material? render.Material|false Laid over each part's own
---@field back_material? render.Material|false
---@field uniforms? table<string, any> By their names in the shader
---@field bind? table<string, string> What a name in the shader means: { M = "model" }
---@field fog? render.Fog|false
---@field texture_matrices? render.Matrix|render.Matrix[]|false
---@field clip_planes? render.Vector|render.Vector[]|false Each {a, b, c, d}, in world space

---@class render.ComputeOptions: render.ShadingOptions
---@field groups? integer|render.Vector One to three numbers (1)

---@class render.DrawOptions: render.ShadingOptions
---@field mesh? render.Mesh|false With neither `mesh` nor `count`, the draw covers the target
---@field primitive? render.Primitive|false
---@field patch_size? integer|false
---@field count? integer|false How many vertices or indices
---@field first? integer Counted from 0
---@field instances? integer|false
---@field ranges? (render.Range|integer[])[]|false A multi-draw
---@field indirect? render.Buffer|render.Indirect|false
---@field capture? render.Buffer|render.Buffer[]|false For transform feedback
---@field rasterize? boolean
---@field target? render.Framebuffer|false The default is the screen
---@field clear? render.Color|render.Color[]|render.Clear|boolean Not inherited
---@field blend? render.BlendPreset|render.Blend|render.BlendFactor[]|false
---@field depth_test? render.Compare|boolean ("less")
---@field depth_write? boolean
---@field depth_range? render.Vector
---@field stencil? render.Stencil|false
---@field alpha_test? render.AlphaTest|false
---@field cull? render.Face|false
---@field front_face? render.Winding
---@field viewport? render.Vector|false {x, y, width, height}, from the bottom left
---@field scissor? render.Vector|false {x, y, width, height}, from the bottom left
---@field polygon_mode? render.PolygonMode
---@field polygon_offset? render.Vector|render.PolygonOffset|false
---@field color_mask? boolean|boolean[]
---@field point_size? number
---@field line_width? number
---@field clip_distances? integer|integer[]|false How many clip, or which

---@class render.SceneOptions: render.DrawOptions
---@field size? render.Vector {width, height} (1280 by 720)
---@field fps? number|string (60)
---@field duration? number|false Seconds, for an export that names no frames
---@field samples? integer Multisampling (1)
---@field background? render.Color
---@field format? render.Format
---@field srgb? boolean Encode the shader's colours as sRGB
---@field title? string|false
---@field seekable? boolean A promise that a frame depends only on its time

---@class render.Range
---@field first? integer
---@field count integer
---@field instances? integer
---@field base_vertex? integer
---@field base_instance? integer

---@class render.Indirect
---@field buffer render.Buffer
---@field count? integer
---@field offset? integer In bytes

---@class render.Clear
---@field color? render.Color|render.Color[]|false
---@field depth? number|boolean
---@field stencil? integer|boolean

---@class render.BlendRule
---@field src? render.BlendFactor
---@field dst? render.BlendFactor
---@field equation? render.BlendEquation

---@class render.Blend: render.BlendRule
---@field alpha? render.BlendRule|render.BlendFactor[]
---@field color? render.Color For the `constant_` factors

---@class render.StencilFace
---@field test? render.Compare
---@field ref? integer
---@field mask? integer
---@field write_mask? integer
---@field fail? render.StencilAction
---@field depth_fail? render.StencilAction
---@field pass? render.StencilAction

---@class render.Stencil: render.StencilFace
---@field front? render.StencilFace
---@field back? render.StencilFace

---@class render.AlphaTest
---@field test? render.Compare ("greater")
---@field ref? number (0.5)

---@class render.PolygonOffset
---@field factor? number
---@field units? number

---@class render.Material
---@field name? string
---@field ambient? render.Rgb
---@field diffuse? render.Rgb
---@field specular? render.Rgb
---@field emission? render.Rgb
---@field shininess? number
---@field opacity? number
---@field diffuse_map? render.Map
---@field specular_map? render.Map
---@field normal_map? render.Map

---@class render.Fog
---@field mode? render.FogMode
---@field color? render.Color The default is the background
---@field density? number
---@field start? number
---@field finish? number
---@field end? number The same as `finish`

-- Cameras and lights

---@class render.CameraOptions
---@field eye? render.Vector
---@field look_at? render.Vector
---@field up? render.Vector
---@field fov? number The vertical angle in degrees (45)
---@field height? number In place of `fov`, for a parallel projection
---@field near? number (0.1)
---@field far? number (100)
---@field view? render.Matrix
---@field projection? render.Matrix
---@field orbit? boolean Whether the mouse moves it

---@class render.Camera: render.CameraOptions
---@field view_projection fun(self: render.Camera, aspect?: number): render.Mat

---In world space.
---@class render.Light
---@field kind? render.LightKind
---@field position? render.Vector
---@field direction? render.Vector The way that the light travels
---@field color? render.Rgb
---@field ambient? render.Rgb
---@field specular? render.Rgb
---@field attenuation? render.Vector {constant, linear, quadratic}
---@field inner? number A half angle in degrees
---@field outer? number A half angle in degrees
---@field exponent? number

-- Meshes

---@class render.ModelOptions
---@field fit? boolean Centre it, and scale it into the unit sphere
---@field normals? render.Shading Replaces those of the file

---@class render.MeshOptions
---@field attributes? table<string, render.Data|render.Attribute> position, normal, uv, uv2, color, tangent, or any name
---@field indices? render.Data|render.Indices Counted from 0
---@field primitive? render.Primitive

---@class render.Indices
---@field data render.Data
---@field type? render.Scalar

---@class render.Attribute: render.Indices
---@field components? integer
---@field normalized? boolean
---@field stride? integer In bytes
---@field offset? integer In bytes
---@field per_instance? boolean|integer

---@class render.Bounds
---@field min render.Vec
---@field max render.Vec

---@class render.Mesh
---@field bounds render.Bounds
---@field vertex_count integer
---@field triangle_count integer
---@field parts render.Mesh[] One for each object and material
---@field name string
---@field material render.Material
---@field attribute fun(self: render.Mesh, name: string): render.Vec[]
---@field indices fun(self: render.Mesh): integer[]
---@field update fun(self: render.Mesh, name: string, data: render.Data|render.Attribute)

---@class render.Segments
---@field segments? integer|integer[] One number, or one for u and one for v

---@class render.BoxOptions: render.Segments
---@field size? number|render.Vector

---@class render.RoundOptions: render.Segments
---@field radius? number

---@class render.IcosphereOptions
---@field radius? number
---@field subdivisions? integer

---@class render.TubeOptions: render.RoundOptions
---@field top_radius? number
---@field height? number
---@field caps? boolean

---@class render.DiskOptions: render.RoundOptions
---@field inner_radius? number

---@class render.TorusOptions: render.RoundOptions
---@field tube? number

---@alias render.Formula fun(u: number, v: number): render.Vector|number, number?, number?

---@class render.SurfaceOptions: render.Segments
---@field position? render.Formula For u and v from 0 to 1

---@class render.Shapes
---@field quad fun(options?: render.BoxOptions): render.Mesh From -1 to 1 in x and y
---@field plane fun(options?: render.BoxOptions): render.Mesh In x and z
---@field cube fun(options?: render.BoxOptions): render.Mesh
---@field sphere fun(options?: render.RoundOptions): render.Mesh
---@field icosphere fun(options?: render.IcosphereOptions): render.Mesh
---@field cylinder fun(options?: render.TubeOptions): render.Mesh
---@field cone fun(options?: render.TubeOptions): render.Mesh
---@field disk fun(options?: render.DiskOptions): render.Mesh
---@field torus fun(options?: render.TorusOptions): render.Mesh
---@field teapot fun(options?: render.RoundOptions): render.Mesh
---@field surface fun(formula: render.Formula|render.SurfaceOptions, options?: render.Segments): render.Mesh

-- Programs

---Each stage is a path, or GLSL source.
---@class render.ProgramOptions
---@field vertex? string
---@field tess_control? string
---@field tess_eval? string
---@field geometry? string
---@field fragment? string
---@field compute? string
---@field defines? table<string, number|string|boolean|render.Vector>|string[]
---@field outputs? string|string[] The fragment outputs, in the order of the attachments
---@field captures? string|string[] The outputs for transform feedback

---@class render.Program

-- Textures, framebuffers and buffers

---@class render.Filters
---@field min? render.Filter
---@field mag? render.Filter
---@field mip? render.Filter

---@class render.Sampling
---@field format? render.Format OpenGL's name, in lower case
---@field filter? render.Filter|render.Filters
---@field wrap? render.Wrap|render.Wrap[]
---@field mipmaps? boolean
---@field anisotropy? number
---@field border? render.Rgb
---@field compare? render.Compare|boolean For a shadow sampler

---@class render.ImageOptions: render.Sampling
---@field kind? render.TextureKind
---@field srgb? boolean Decode it from sRGB
---@field flip? boolean `false` keeps an image's top row first

---@class render.TextureOptions: render.ImageOptions
---@field size? integer|render.Vector
---@field data? render.Data What the shader will read, bottom row first
---@field files? string|string[] One for each layer; a cube's are +x, -x, +y, -y, +z, -z
---@field samples? integer

---@class render.Texture
---@field size render.Vec
---@field kind render.TextureKind
---@field format string
---@field levels integer
---@field read fun(self: render.Texture, x: number, y?: number, layer?: integer, level?: integer): render.Vec
---@field update fun(self: render.Texture, data: render.Data)

---@class render.NewAttachment: render.Sampling
---@field name? string

---@class render.TextureAttachment
---@field name? string
---@field texture render.Texture
---@field layer? integer
---@field level? integer

---@alias render.Attachment render.NewAttachment|render.TextureAttachment|render.Texture

---@class render.FramebufferOptions
---@field name? string For messages and `--attachment`
---@field size? render.Vector The default follows the screen
---@field scale? number A factor on the screen's size
---@field samples? integer
---@field color? render.Attachment[] The default is one rgba8
---@field depth? render.Attachment|boolean
---@field stencil? boolean
---@field history? boolean Lets a pass read what its target held before

---@class render.Framebuffer
---@field color table<integer|string, render.Texture> By number from 1, and by name
---@field depth render.Texture
---@field size render.Vec
---@field name string?
---@field samples integer
---@field read fun(self: render.Framebuffer, x: number, y: number): render.Vec

---@class render.BufferOptions
---@field data? render.Data
---@field type? render.Scalar ("f32")
---@field bytes? string|number A byte string, or so many zeros

---@class render.Buffer
---@field size integer In bytes
---@field type render.Scalar
---@field read fun(self: render.Buffer, type?: render.Scalar|"bytes"): any
---@field update fun(self: render.Buffer, data: render.Data)

-- Params, text and input

---@class render.ParamOptions
---@field min? number
---@field max? number
---@field step? number
---@field choices? any[]
---@field color? boolean Show a colour picker

---@class render.TextOptions
---@field position? render.Vector In pixels, from the bottom left
---@field size? number The height of a line (16)
---@field color? render.Color
---@field align? render.Align

---@class render.Buttons
---@field left boolean
---@field middle boolean
---@field right boolean

---@class render.Input
---@field mouse render.Vec In pixels
---@field buttons render.Buttons
---@field keys table<string, boolean> Held
---@field pressed table<string, boolean> Went down since the last frame

---@class render
---@field width integer
---@field height integer
---@field fps number
---@field screen render.Framebuffer
---@field input render.Input
---@field shape render.Shapes
---@field frame? fun(time: number, frame: integer) Define it to draw each frame
---@field key? fun(name: string, down: boolean) Define it to hear keys
render = {}

---Sets the screen up, and gives the defaults of all draws.
---@param options render.SceneOptions
function render.scene(options) end

---Gives the defaults of the draws inside `body`. Passes nest.
---@param options render.DrawOptions
---@param body? fun()
function render.pass(options, body) end

---@param options? render.DrawOptions
---@return integer? captured The number of vertices, for a draw with `capture`
function render.draw(options) end

---@param options render.ComputeOptions
function render.compute(options) end

---@param source string|render.MeshOptions The path of an OBJ, glTF, GLB, PLY or STL file, or the mesh's data
---@param options? render.ModelOptions
---@return render.Mesh
function render.mesh(source, options) end

---@param stages render.Builtin|string|render.ProgramOptions The name that the files of the stages share, or each stage
---@param options? render.ProgramOptions
---@return render.Program
function render.program(stages, options) end

---@param source string|render.TextureOptions The path of an image, or the texture's size and data
---@param options? render.ImageOptions
---@return render.Texture
function render.texture(source, options) end

---@param options? render.FramebufferOptions
---@return render.Framebuffer
function render.framebuffer(options) end

---@param options render.BufferOptions
---@return render.Buffer
function render.buffer(options) end

---@param options? render.CameraOptions
---@return render.Camera
function render.camera(options) end

---@param options? render.Light
---@return render.Light
function render.light(options) end

---The value of a control in the window's panel, which `--set` can give too.
---@param name string
---@param default any
---@param options? render.ParamOptions
---@return any
function render.param(name, default, options) end

---@param text string|number|render.Vec
---@param options? render.TextOptions
---@return render.Vec size
function render.text(text, options) end
