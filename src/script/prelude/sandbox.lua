-- Closes what an unread script must not reach. The libraries are changed in place, since `package.loaded` holds them.
local host = ...
if host.trusted then return end

local raw_load, raw_getinfo, input, read, lines, stdin = load, debug.getinfo, io.input, io.read, io.lines, io.stdin
local type, byte, refuse = type, string.byte, host.refuse

local function close(library, name, what)
  library[name] = function() refuse(what, name) end
end

close(os, "execute", "starting a program")
close(io, "popen", "starting a program")
close(os, "getenv", "reading the environment")
close(os, "remove", "deleting a file")
close(os, "rename", "renaming a file")
close(os, "tmpname", "writing a file")
close(io, "tmpfile", "writing a file")
close(os, "exit", "ending the process")
close(os, "setlocale", "changing the locale")
close(package, "loadlib", "loading native code")

for name in pairs(debug) do
  if name ~= "traceback" then close(debug, name, "`debug." .. name .. "`") end
end

-- Without `func`, which would hand out the functions that this file hides.
function debug.getinfo(level, what)
  if type(level) == "thread" then refuse("`debug.getinfo` of a coroutine", "getinfo") end
  local info = raw_getinfo(type(level) == "number" and level + 1 or level, what)
  if info then info.func = nil end
  return info
end

local BYTECODE_MARK = 27

function load(chunk, name, _, ...)
  if type(chunk) == "string" and byte(chunk) == BYTECODE_MARK then refuse("loading bytecode", "load") end
  return raw_load(chunk, name, "t", ...)
end

function package.searchpath(name, path)
  local found = host.find_module(name, path)
  if found then return found end
  return nil, "no file for '" .. name .. "'"
end

table.remove(package.searchers, 4)
package.searchers[3] = function(name)
  if host.find_module(name, "?.so") then refuse("loading native code", "require") end
end

-- In a loop over students' files, the standard input is the grader's.
local function refuse_input() refuse("reading the standard input", "io") end

io.stdin = { read = refuse_input, lines = refuse_input }

function io.input(file)
  local current = input(file)
  return current == stdin and io.stdin or current
end

function io.read(...)
  if input() == stdin then refuse_input() end
  return read(...)
end

function io.lines(path, ...)
  if path == nil and input() == stdin then refuse_input() end
  return lines(path, ...)
end
