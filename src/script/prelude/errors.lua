-- An error from a binding travels as an object, which holds its code and its hints. A script that catches one gets a
-- string, as from Lua's own functions.
local host = ...
local raw_pcall, raw_xpcall, raw_resume, as_text, type = pcall, xpcall, coroutine.resume, host.as_text, type

local function with_text(succeeded, ...)
  if succeeded then return true, ... end
  return false, as_text((...))
end

function pcall(...) return with_text(raw_pcall(...)) end

function coroutine.resume(...) return with_text(raw_resume(...)) end

function xpcall(body, handler, ...)
  if type(handler) ~= "function" then return raw_xpcall(body, handler, ...) end
  return raw_xpcall(body, function(raised) return handler(as_text(raised)) end, ...)
end
