-- The unread part of a message, with the tree that its fields go into.
-- `message` is shared by all the cursors of one message: its revision, its packet, and the words of its summary.
local Cursor = {}
Cursor.__index = Cursor

-- Lua 5.2 and 5.4 share no bit operators.
local function has_bit(value, mask)
  return mask ~= 0 and math.floor(value / mask) % 2 == 1
end

function Cursor:left()
  return self.stop - self.at
end

function Cursor:take(length, what)
  if length > self:left() or length < 0 then
    error(string.format("%s needs %d bytes, with %d left", what, length, self:left()), 0)
  end
  self.at = self.at + length
  return self.tvb(length > 0 and self.at - length or 0, length)
end

function Cursor:add(path, length)
  local range = self:take(length, path)
  return range, self.tree:add(fields[path], range)
end

-- Another cursor on the same bytes.
function Cursor:copy(tree)
  local copy = {tvb = self.tvb, message = self.message, at = self.at, stop = self.stop, is_ipv6 = self.is_ipv6}
  copy.tree = tree or self.tree
  return setmetatable(copy, Cursor)
end

-- Takes the next bytes as a cursor of their own.
function Cursor:split(length, what, tree)
  local part = self:copy(tree)
  self:take(length, what)
  part.stop = self.at
  return part
end

function Cursor:finish(what)
  if self:left() > 0 then error(string.format("%s has %d bytes left over", what, self:left()), 0) end
end

-- A fault costs only what is inside this cursor.
function Cursor:try(what, dissect, ...)
  local ok, cause = pcall(dissect, self, ...)
  if ok then ok, cause = pcall(self.finish, self, what) end
  if not ok then self.tree:add_proto_expert_info(malformed, tostring(cause)) end
end

function Cursor:entry(table_name, code)
  for _, entry in ipairs(self.message.revision.tables[table_name] or {}) do
    if entry.code == code then return entry end
  end
end

-- Adds to the line that the Info column has for the message.
function Cursor:say(words)
  table.insert(self.message.summary, words)
end
