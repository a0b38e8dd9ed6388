std = "lua54"
max_line_length = 120
exclude_files = { "target" }
globals = { "render" }
read_globals = { "vec2", "vec3", "vec4", "mat3", "mat4", "quat" }

-- The prelude replaces parts of the standard library.
files["src/script/prelude"] = {
  globals = {
    "coroutine", "debug", "dofile", "io", "load", "loadfile", "math", "next", "os", "package", "pairs", "pcall",
    "print", "table", "warn", "xpcall",
  },
}

-- A test keeps a draw and the numbers that it must give on one line.
files["tests/lua"] = { max_line_length = 190 }

files["benches/peers/love"] = { std = "luajit", globals = { "love" } }

-- The definitions for editors declare the globals, with functions that have no bodies.
files["editor"] = { unused_args = false, globals = { "vec2", "vec3", "vec4", "mat3", "mat4", "quat" } }
files["tests/promise"] = { max_line_length = 130 }
