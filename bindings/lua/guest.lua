-- Classes, namespaces, errors and promises, as metatables. A script may replace any global, so those in use are kept.

---@class Host
---@field fail fun(message: string): any Raises a TypeError at the script's place.
---@field chooserFor fun(operator: string): fun(left: unknown, right: unknown?): string|string[]|nil
---@field textOf fun(object: userdata): string
---@field propertiesOf fun(object: userdata): string[]
---@field waitFor fun(promise: userdata): boolean
---@field outcomeOf fun(promise: userdata): unknown

---@alias Member { value: unknown, get: function?, set: function? }
---@alias Finder fun(name: string): Member?

---@type Host
local host = ...
local fail = host.fail
local getmetatable, ipairs, next, rawequal, rawget, rawset = getmetatable, ipairs, next, rawequal, rawget, rawset
local select, setmetatable, tostring, type = select, setmetatable, tostring, type
local pack, unpack, yield, string = table.pack, table.unpack, coroutine.yield, string

--- The base of each class.
---@type table<table, table>
local bases = setmetatable({}, { __mode = "k" })
--- The class of each error, and of each instance of a script's subclass.
---@type table<unknown, table>
local classOf = setmetatable({}, { __mode = "k" })
--- The fields of each instance of a script's subclass.
---@type table<userdata, table>
local fieldsOf = setmetatable({}, { __mode = "k" })

---@param left unknown
---@param right unknown
---@return string
local function concatenate(left, right)
  if left == nil or right == nil then fail("attempt to concatenate a nil value") end
  return tostring(left) .. tostring(right)
end

--- An error is a table with a name and a message, and has the methods of its text, such as `match`.
local Error = { __name = "Error", __concat = concatenate }

---@param error table
---@return string
function Error.__tostring(error)
  return (error.where and error.where .. ": " or "") .. error.name .. ": " .. error.message
end

---@param key unknown
---@return function?
function Error.__index(_, key)
  local method = string[key]
  return method and function(error, ...) return method(tostring(error), ...) end
end

---@param promise userdata
---@return unknown
local function await(promise)
  if host.waitFor(promise) then yield() end
  return host.outcomeOf(promise)
end

local Promise = { __name = "Promise", __metatable = "Promise" }

---@param key unknown
---@return function
function Promise.__index(_, key)
  if key ~= "await" then fail("This is a promise, and has no " .. tostring(key) .. ": call :await() for its value") end
  return await
end

--- What all instances have in their metatables.
---@type table<string, fun(...: unknown): unknown>
local shared = { __tostring = host.textOf, __concat = concatenate }

for event, operator in next, {
  __add = "+", __sub = "-", __mul = "*", __div = "/", __mod = "%", __pow = "**",
  __band = "&", __bor = "|", __bxor = "^", __lt = "<", __le = "<=",
} do
  local choose, isComparison = host.chooserFor(operator), event == "__lt" or event == "__le"
  shared[event] = function(left, right)
    local method = choose(left, right)
    ---@type unknown
    local result
    if type(method) == "string" then
      result = left[method](left, right)
    elseif method then
      result = right[method[1]](right, left)
    else
      fail("There is no such operator for these values")
    end
    if isComparison and type(result) ~= "boolean" then
      fail("In Lua a comparison is true or false. For a mask, call lt, le, gt or ge, as in x:gt(0)")
    end
    return result
  end
end

for event, operator in next, { __unm = "unary -", __bnot = "unary ~" } do
  local choose = host.chooserFor(operator)
  shared[event] = function(value)
    return value[choose(value) or fail("There is no such operator for this value")](value)
  end
end

---@param self { length: integer? }
---@return integer
function shared.__len(self)
  return self.length or fail("# needs a value with a length. A matrix has rows and cols")
end

---@param holder table|userdata
---@param names string[]
---@return fun(): string?, unknown
local function fieldsNamed(holder, names)
  local at = 0
  return function()
    at = at + 1
    return names[at], names[at] and holder[names[at]]
  end
end

--- Gives each element after its index, which counts from 0. For a value without elements, it gives the properties.
---@param self userdata
---@return fun(): integer|string|nil, unknown
function shared.__pairs(self)
  local iterate = self["[Symbol.iterator]"] or self["[Symbol.asyncIterator]"]
  if not iterate then return fieldsNamed(self, host.propertiesOf(self)) end
  local pull, index = iterate(self), -1
  return function()
    local element = pull()
    index = index + 1
    return element ~= nil and index or nil, element
  end
end

--- A table of members, which asks the host for those that it lacks.
---@param find Finder
---@return table<unknown, Member>
local function membersFrom(find)
  return setmetatable({}, {
    __index = function(members, key)
      local member = type(key) == "string" and find(key) or nil
      if member then members[key] = member end
      return member
    end,
  })
end

--- What a script has put in a class or in its bases.
---@param class table?
---@param key unknown
---@return unknown
local function addedTo(class, key)
  while class do
    local value = rawget(class, key)
    if value ~= nil then return value end
    class = bases[class]
  end
  return nil
end

--- The metatable of a class or a namespace.
---@param name string?
---@param members table<unknown, Member>
---@param otherwise fun(holder: table, key: unknown): unknown
---@return table
local function holding(name, members, otherwise)
  return {
    __index = function(holder, key)
      local member = members[key]
      if not member then return otherwise(holder, key) end
      if member.get then return member.get() end
      return member.value
    end,
    __newindex = function(holder, key, value)
      local member = members[key]
      if member and member.set then return member.set(value) end
      if name and holder[key] ~= nil and rawget(holder, key) == nil and (member or not addedTo(holder, key)) then
        fail(name .. "." .. key .. " is read-only")
      end
      rawset(holder, key, value)
    end,
  }
end

local function nothing() end

---@param name string
---@param find Finder
---@param names string[]
---@return table
local function newNamespace(name, find, names)
  local metatable = holding(name, membersFrom(find), nothing)
  function metatable.__pairs(namespace) return fieldsNamed(namespace, names) end
  return setmetatable({}, metatable)
end

---@param name string
---@param base table?
---@return table[]
local function newErrorClass(name, base)
  local class = setmetatable({}, { __name = "class " .. name })
  bases[class] = base
  function class.new(message)
    local error = setmetatable({ name = name, message = tostring(message or "") }, Error)
    classOf[error] = class
    return error
  end
  return { class }
end

--- `Class:extend()`. The subclass finds what it lacks in its base, and its instances are made by the bound class.
---@param base table
---@param construct function
---@return table
local function extend(base, construct)
  if type(base) ~= "table" then fail("Call extend with a colon, as in Class:extend()") end
  local class = setmetatable({}, { __index = base })
  bases[class] = base
  function class.new(...) return construct(class, ...) end
  return class
end

--- Gives the class, the metatable of its instances, and that of the instances of a script's subclasses.
---@param name string
---@param base table?
---@param construct fun(class: table, ...: unknown): userdata
---@param findMember Finder
---@param findStatic Finder
---@param ... string? The methods behind `x[i]` and `x[i] = y`, and behind the same with a list or a mask.
---@return table[]
local function newClass(name, base, construct, findMember, findStatic, ...)
  local getElement, setElement, getElements, setElements = ...
  local class, members, known = {}, membersFrom(findMember), {}
  bases[class] = base
  local own = {
    new = function(...) return construct(class, ...) end,
    extend = function(parent) return extend(parent, construct) end,
  }
  local metatable = holding(name, membersFrom(findStatic), function(_, key)
    return own[key] or members[key] and members[key].value or addedTo(base, key)
  end)
  metatable.__name, metatable.__metatable = "class " .. name, "class"
  function metatable.__call() fail(name .. " is a class. To make an instance, call " .. name .. ".new") end
  setmetatable(class, metatable)

  ---@param key unknown
  ---@param forNumber string?
  ---@param forList string?
  ---@return string
  local function indexer(key, forNumber, forList)
    local kind = type(key)
    local method = kind == "number" and forNumber or (kind == "table" or kind == "userdata") and forList
    if method then return method end
    if not getElement then fail(name .. " has no elements to index with brackets. Its help lists its methods") end
    if kind == "number" then fail("The elements of " .. name .. " are read-only") end
    return fail("An index of " .. name .. " is one whole number" .. (forList and ", a list or a mask" or "") .. ", not a " .. kind)
  end

  local function index(self, key)
    local member = known[key]
    if not member then
      if type(key) ~= "string" then return self[indexer(key, getElement, getElements)](self, key) end
      member = members[key]
      if not member then return addedTo(class, key) end
      known[key] = member
    end
    return member.value or member.get(self)
  end

  local function assign(self, key, value)
    if type(key) ~= "string" then return self[indexer(key, setElement, setElements)](self, key, value) end
    local member, fields = members[key], fieldsOf[self]
    if member and member.set then return member.set(self, value) end
    if not fields then fail(name .. " has no property " .. key .. " to set") end
    fields[key] = value
  end

  local function indexScripted(self, key)
    local value = fieldsOf[self][key]
    if value == nil then value = addedTo(classOf[self], key) end
    if value == nil then return index(self, key) end
    return value
  end

  local plain, scripted = { __index = index }, { __index = indexScripted }
  for _, instances in ipairs({ plain, scripted }) do
    instances.__name, instances.__metatable, instances.__newindex = name, class, assign
    for event, handler in next, shared do instances[event] = handler end
  end
  return { class, plain, scripted }
end

--- For a list from the host with a null in it. Its length is in `n`, unless the script has added to it.
local Holes = { __metatable = "list with holes" }

---@param list table
---@return integer
function Holes.__len(list)
  local length = list.n
  while list[length + 1] ~= nil do length = length + 1 end
  return length
end

--- The data behind each table that refuses writes.
---@type table<table, table>
local guarded = setmetatable({}, { __mode = "k" })

--- A view of the copy of a property's data, in which a write would be lost.
---@param data unknown
---@param label string
---@return unknown
local function guard(data, label)
  if type(data) ~= "table" or (getmetatable(data) or "list with holes") ~= "list with holes" then return data end
  local view = setmetatable({}, {
    __metatable = getmetatable(data) or "read-only",
    __index = function(_, key) return guard(data[key], label) end,
    __newindex = function() fail(label .. " gives a copy, so this change would be lost. Assign a new table to it") end,
    __len = function() return #data end,
    __pairs = function()
      return function(_, previous)
        local key, value = next(data, previous)
        return key, guard(value, label)
      end
    end,
  })
  guarded[view] = data
  return view
end

--- Lua's own would find a view empty.
---@param table table
---@param key unknown
---@return unknown, unknown
function _G.next(table, key)
  if type(table) ~= "table" then fail("next takes a table, but got " .. type(table)) end
  return next(guarded[table] or table, key)
end

--- Makes a script's table like the changed copy of it. Without `keys`, any may have changed.
---@param original table
---@param changed table
---@param keys unknown[]?
local function patch(original, changed, keys)
  for key in next, guarded[original] or original do
    if changed[key] == nil then original[key] = nil end
  end
  for index, key in next, keys or changed do
    if not keys then key = index end
    original[key] = changed[key]
  end
end

--- Marks the results of a chunk or a call that has more than one.
local Several = {}

---@param ... unknown
---@return unknown
local function gather(...)
  if select("#", ...) > 1 then return setmetatable(pack(...), Several) end
  local result = ...
  if type(result) == "userdata" and getmetatable(result) == "Promise" then result = await(result) end
  return result
end

return {
  Error = Error,
  Holes = Holes,
  Promise = Promise,
  Several = Several,
  fail = fail,
  classOf = classOf,
  fieldsOf = fieldsOf,
  guard = guard,
  guarded = guarded,
  newClass = newClass,
  newErrorClass = newErrorClass,
  newNamespace = newNamespace,
  patch = patch,

  ---@param pull fun(): userdata
  ---@return function
  awaiting = function(pull) return function() return await(pull()) end end,

  ---@param find Finder
  defineGlobals = function(find) setmetatable(_G, holding(nil, membersFrom(find), nothing)) end,

  ---@param fn function
  ---@param ... unknown
  ---@return unknown
  run = function(fn, ...) return gather(fn(...)) end,

  ---@param value unknown
  ---@param wanted table
  ---@return boolean
  instanceof = function(value, wanted)
    if type(wanted) ~= "table" then fail("instanceof needs a value and a class") end
    local class = value ~= nil and classOf[value] or getmetatable(value)
    while class and not rawequal(class, wanted) do class = bases[class] end
    return rawequal(class, wanted)
  end,

  ---@param instance userdata
  ---@param name string
  ---@return boolean
  isOverridden = function(instance, name)
    return fieldsOf[instance][name] ~= nil or addedTo(classOf[instance], name) ~= nil
  end,

  --- A host function that keeps its holder alive, and takes both `holder.name()` and `holder:name()`.
  ---@param holder unknown
  ---@param fn function
  ---@return function
  method = function(holder, fn)
    return function(...)
      if rawequal(holder, (...)) then return fn(select(2, ...)) end
      return fn(...)
    end
  end,

  --- The results take the place of the first column.
  ---@param fn function
  ---@param count integer
  ---@param first number[]
  ---@param ... number[]
  ---@return unknown[]
  callInBatch = function(fn, count, first, ...)
    local columns, others = { ... }, {}
    local more = #columns
    for i = 1, count do
      if more == 0 then
        first[i] = fn(first[i])
      else
        for k = 1, more do others[k] = columns[k][i] end
        first[i] = fn(first[i], unpack(others))
      end
    end
    return first
  end,
}
