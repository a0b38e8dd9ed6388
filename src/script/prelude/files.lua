-- Paths are relative to the file that names them, every read is made known to the host, and what a script prints goes
-- through the host too.
local host = ...
local raw_open, raw_lines, raw_input, raw_loadfile = io.open, io.lines, io.input, loadfile
local select, tostring, type, error, pcall = select, tostring, type, error, pcall
local concat, find, package = table.concat, string.find, package

function print(...)
  local parts = { ... }
  for index = 1, select("#", ...) do parts[index] = tostring(parts[index]) end
  host.write(concat(parts, "\t") .. "\n")
end

local Stream = {}
Stream.__index = Stream

function Stream:write(...)
  local parts = { ... }
  for index = 1, select("#", ...) do
    local kind = type(parts[index])
    if kind ~= "string" and kind ~= "number" then
      error("bad argument #" .. index .. " to 'write' (string expected, got " .. kind .. ")", 2)
    end
  end
  host.write(concat(parts), self.is_stderr)
  return self
end

function Stream:flush() return self end

function Stream.setvbuf() return true end

function Stream.close() return nil, "cannot close standard file" end

local output, stderr = setmetatable({}, Stream), setmetatable({ is_stderr = true }, Stream)
io.stdout, io.stderr = output, stderr

local warns = false

function warn(first, ...)
  if select("#", ...) == 0 and find(first, "^@") then
    warns = first == "@on" or (warns and first ~= "@off")
  elseif warns then
    stderr:write("Lua warning: ", first, ...):write "\n"
  end
end

function io.write(...) return output:write(...) end

function io.flush() return output:flush() end

function io.close(file) return (file or output):close() end

function io.open(path, mode)
  if mode == nil or mode == "r" or mode == "rb" then return raw_open(host.admit(path), mode) end
  if type(mode) ~= "string" or not find(mode, "^[rwa]%+?b?$") then
    error("bad argument #2 to 'open' (invalid mode)", 2)
  end
  if not host.trusted then host.refuse("writing a file", "open") end
  return raw_open(host.resolve(path), mode)
end

function io.output(file)
  output = type(file) == "string" and assert(io.open(file, "w")) or file or output
  return output
end

function io.input(file) return raw_input(type(file) == "string" and host.admit(file) or file) end

function io.lines(path, ...) return raw_lines(path and host.admit(path), ...) end

if host.trusted then
  local raw_remove, raw_rename = os.remove, os.rename
  function os.remove(path) return raw_remove(host.resolve(path)) end
  function os.rename(from, to) return raw_rename(host.resolve(from), host.resolve(to)) end
end

function loadfile(path, mode, environment)
  if path == nil and host.trusted then return raw_loadfile(nil, mode) end
  local succeeded, result = pcall(host.compile, host.admit(path), environment)
  if succeeded then return result end
  return nil, result
end

function dofile(path) return host.compile(host.resolve(path))() end

local BESIDE_SCRIPT = "?.lua;?/init.lua"
package.path = host.trusted and BESIDE_SCRIPT .. ";" .. package.path or BESIDE_SCRIPT
package.cpath = host.trusted and (host.folder == "" and "./" or host.folder) .. "?.so;" .. package.cpath or ""

package.searchers[2] = function(name)
  local path = host.find_module(name, package.path)
  if path then return host.compile(path), path end
end

package.searchers[#package.searchers + 1] = function(name) host.no_module(name, package.path) end
