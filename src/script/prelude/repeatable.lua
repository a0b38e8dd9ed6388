-- Makes a script do the same on every run. Lua's own `pairs`, `table.sort` and `math.random` go by addresses and by
-- the clock.
local host = ...
local raw_next, raw_sort, raw_pairs, raw_seed, raw_time = next, table.sort, pairs, math.randomseed, os.time
local type, rawget, rawequal, error, move, metatable_of = type, rawget, rawequal, error, table.move, debug.getmetatable
local number_type = math.type

local KIND_ORDER = { number = 1, string = 2, boolean = 3 }

local function precedes(a, b)
  local kind, other_kind = KIND_ORDER[type(a)] or 4, KIND_ORDER[type(b)] or 4
  if kind ~= other_kind then return kind < other_kind end
  if kind == 3 then return b and not a end
  if kind == 4 then return host.rank(a) < host.rank(b) end
  return a < b
end

-- Sorts objects without asking for each one's rank more than once.
local function sort_objects(objects)
  local ranks = {}
  for index = 1, #objects do ranks[objects[index]] = host.rank(objects[index]) end
  raw_sort(objects, function(a, b) return ranks[a] < ranks[b] end)
end

-- The keys in their order: 1, 2, 3 and so on, then other numbers, strings, booleans, and objects by age. `removed` is
-- a key that must have its place, though the table may have lost it.
local function keys_of(t, removed)
  local keys, length = {}, 0
  while rawget(t, length + 1) ~= nil or rawequal(removed, length + 1) do
    length = length + 1
    keys[length] = length
  end
  local kinds = {}
  local function add(key)
    if number_type(key) == "integer" and key >= 1 and key <= length then return end
    local kind = KIND_ORDER[type(key)] or 4
    local list = kinds[kind] or {}
    kinds[kind], list[#list + 1] = list, key
  end
  for key in raw_next, t do add(key) end
  if removed ~= nil and rawget(t, removed) == nil then add(removed) end
  for kind = 1, 4 do
    local list = kinds[kind]
    if list then
      if kind == 4 then sort_objects(list) else raw_sort(list, kind == 3 and precedes or nil) end
      move(list, 1, #list, #keys + 1, keys)
    end
  end
  return keys
end

local function first_key(t)
  if rawget(t, 1) ~= nil then return 1 end
  local first = raw_next(t)
  for key in raw_next, t, first do
    if precedes(key, first) then first = key end
  end
  return first
end

-- For each table that `next` is walking: the key that follows each key.
local walks = setmetatable({}, { __mode = "k" })

local function ordered_next(t, key)
  if type(t) ~= "table" then error("bad argument #1 to 'next' (table expected, got " .. type(t) .. ")", 2) end
  if key == nil then
    walks[t] = nil
    key = first_key(t)
  else
    local following = walks[t]
    if not following or following[key] == nil then
      local keys = keys_of(t, key)
      following = {}
      for index = 1, #keys do following[keys[index]] = keys[index + 1] end
      walks[t] = following
    end
    repeat key = following[key] until key == nil or rawget(t, key) ~= nil
  end
  if key == nil then return nil end
  return key, rawget(t, key)
end

next = ordered_next

function pairs(t)
  local metatable = metatable_of(t)
  if metatable and rawget(metatable, "__pairs") then return raw_pairs(t) end
  if type(t) ~= "table" then error("bad argument #1 to 'pairs' (table expected, got " .. type(t) .. ")", 2) end
  local keys, index = keys_of(t), 0
  return function(_, previous)
    -- Only a `for` is sure to hand back the key that it was given last.
    if not rawequal(previous, keys[index]) then return ordered_next(t, previous) end
    repeat index = index + 1 until keys[index] == nil or rawget(t, keys[index]) ~= nil
    local key = keys[index]
    if key == nil then return nil end
    return key, rawget(t, key)
  end, t, nil
end

local function merge_sort(list, spare, first, last, less)
  if first >= last then return end
  local middle = (first + last) // 2
  merge_sort(list, spare, first, middle, less)
  merge_sort(list, spare, middle + 1, last, less)
  if not less(list[middle + 1], list[middle]) then return end
  move(list, first, middle, 1, spare)
  local left, right, left_end = 1, middle + 1, middle - first + 1
  for place = first, last do
    if left > left_end then return end
    if right <= last and less(list[right], spare[left]) then
      list[place], right = list[right], right + 1
    else
      list[place], left = spare[left], left + 1
    end
  end
end

local function is_less(a, b) return a < b end

-- Lua's sort picks pivots by the clock, which shows in the order of equal items. This one keeps their order.
function table.sort(list, less)
  if type(list) ~= "table" or (less == nil and type(list[1]) ~= "table") or (less and type(less) ~= "function") then
    return raw_sort(list, less)
  end
  local sorted = move(list, 1, #list, 1, {})
  merge_sort(sorted, {}, 1, #list, less or is_less)
  move(sorted, 1, #list, 1, list)
end

local clock_reading

function os.time(date)
  if date ~= nil then return raw_time(date) end
  clock_reading = raw_time()
  return clock_reading
end

function math.randomseed(seed, ...)
  if seed ~= nil and seed ~= clock_reading then return raw_seed(seed, ...) end
  host.note_fixed_seed()
  return raw_seed(host.seed)
end

raw_seed(host.seed)
