-- The globals that Lua's own libraries lack, or that the sandbox cannot leave as they are.

---@class BuiltinHost
---@field write fun(text: string, isError: boolean?)
---@field show fun(value: unknown, id: string?): string
---@field help fun(subject: unknown)
---@field offerControls fun(controls: table, present: function): table?
---@field module fun(name: string): function

---@class CopyingHost
---@field clear fun(options: table?)
---@field progress fun(id: integer, label: string, done: number, total: number)
---@field prompt fun(message: string): string
---@field parseArguments fun(options: table, description: string): table
---@field now fun(): number

---@type BuiltinHost, CopyingHost, function, fun(message: string)
local host, copying, isInstance, fail = ...
local concat, pack, luaIpairs, luaLoad = table.concat, table.pack, ipairs, load
local getmetatable, rawequal, select, setmetatable, tostring, type = getmetatable, rawequal, select, setmetatable, tostring, type

dofile, loadfile, string.dump = nil, nil, nil
instanceof, clearOutput, performance = isInstance, copying.clear, { now = copying.now }

---@param separator string
---@param ... unknown
---@return string
local function joined(separator, ...)
  local texts = pack(...)
  for i = 1, texts.n do texts[i] = tostring(texts[i]) end
  return concat(texts, separator)
end

---@param ... unknown
function print(...) host.write(joined("\t", ...) .. "\n") end

---@param ... unknown
function warn(...)
  if ... ~= "@on" and ... ~= "@off" then host.write("Warning: " .. joined("", ...) .. "\n", true) end
end

--- Text only: bytecode can break out of the interpreter.
---@param chunk string|function
---@param name string?
---@param ... table The environment.
---@return function?, string?
function load(chunk, name, _, ...)
  if type(chunk) ~= "string" and type(chunk) ~= "function" then fail("load takes a string or a function") end
  -- A reader from Lua's own library would never come by the interpreter, where the time limit is checked.
  return luaLoad(type(chunk) == "string" and chunk or function() return chunk() end, name, "t", ...)
end

--- Lua's own would skip the element at 0 of a library value, and stop at a null in a list from the host.
---@param list any
---@return function, unknown, integer
function ipairs(list)
  if type(list) == "userdata" then fail("ipairs counts from 1, and the library from 0: use pairs, or toArray") end
  if type(list) == "nil" then fail("ipairs takes a table, but got nil") end
  if getmetatable(list) ~= "list with holes" then return luaIpairs(list) end
  return function(_, index)
    return index < #list and index + 1 or nil, list[index + 1]
  end, list, 0
end

---@type table<string, unknown>
local modules = { coroutine = coroutine, math = math, string = string, table = table, utf8 = utf8 }
---@type table<string, boolean?>
local loading = {}

---@param name string
---@return unknown
function require(name)
  if type(name) ~= "string" then fail("require takes the name of a module") end
  if modules[name] ~= nil then return modules[name] end
  if loading[name] then fail('"' .. name .. '" requires itself, directly or through other modules') end
  loading[name] = true
  local _ <close> = setmetatable({}, { __close = function() loading[name] = nil end })
  local module = host.module(name)(name)
  modules[name] = module == nil or module
  return modules[name]
end

--- What `display` and `progress` give, which is not shown itself.
local Handle = { __display = function() end }

--- Its functions take both `handle.name()` and `handle:name()`.
---@param functions table<string, function>
---@return table
local function newHandle(functions)
  local handle = setmetatable({}, Handle)
  for name, fn in next, functions do
    handle[name] = function(...)
      if rawequal(handle, (...)) then fn(select(2, ...)) else fn(...) end
    end
  end
  return handle
end

---@param ... unknown
---@return table
local function show(...)
  local ids = {}
  local function update(...)
    local values = pack(...)
    for i = 1, values.n do ids[i] = host.show(values[i], ids[i]) end
  end
  update(...)
  return newHandle({ update = update })
end

display = show

---@param mimeType string
---@return fun(source: string): table
local function markup(mimeType)
  return function(source)
    local text = tostring(source)
    return setmetatable({}, { __display = function() return { ["text/plain"] = text, [mimeType] = text } end })
  end
end

html, markdown = markup("text/html"), markup("text/markdown")

local lastProgressId = 0

---@param total number
---@param label string?
---@return table
function progress(total, label)
  lastProgressId = lastProgressId + 1
  local id, text = lastProgressId, tostring(label or "Working")
  local function update(done) copying.progress(id, text, done, total) end
  update(0)
  return newHandle({ update = update, finish = function() update(total) end })
end

---@param message string?
---@return string
function prompt(message) return copying.prompt(tostring(message or "")) end

---@param options table?
---@param description string?
---@return table
function args(options, description) return copying.parseArguments(options or {}, tostring(description or "")) end

---@param controls table
---@param compute fun(values: table): unknown
function interact(controls, compute)
  if type(compute) ~= "function" then fail("interact takes a function after the controls") end
  local function present(values)
    local result = compute(values)
    if result ~= nil and getmetatable(result) ~= Handle then show(result) end
  end
  local startingValues = host.offerControls(controls, present)
  if startingValues then present(startingValues) end
end

---@type table<unknown, string>
local builtinNames = {}

---@param subject unknown
function help(subject) host.help(subject ~= nil and builtinNames[subject] or subject) end

for name in ("args clearOutput display help html instanceof interact markdown performance progress prompt"):gmatch("%a+") do
  builtinNames[_G[name]] = name
end

return {
  --- For `%timeit`.
  ---@param fn function
  ---@param count integer
  ---@return number
  timeCalls = function(fn, count)
    local start = copying.now()
    for _ = 1, count do fn() end
    return copying.now() - start
  end,
}
