-- TLVs, by their table.

local function header_size(form)
  return form.type_size + form.length_size + (form.indexed and 2 or 0)
end

-- The type of the next TLV, and its size with its header. The size is more than is left if it overruns.
local function peek_tlv(cursor, form)
  local header = header_size(form)
  if cursor:left() < header then return nil, header end
  local length = cursor.tvb(cursor.at + form.type_size, form.length_size):uint()
  return cursor.tvb(cursor.at, form.type_size):uint(), form.counts_header and math.max(length, header) or header + length
end

-- Calls `visit` with the type and a cursor of each TLV that frames.
local function each_tlv(cursor, form, visit)
  local rest = cursor:copy()
  while rest:left() > 0 do
    local code, size = peek_tlv(rest, form)
    if size > rest:left() then return end
    visit(code, rest:split(size, "a TLV"))
  end
end

-- Where two entries share a type, the second is meant if its length fits and the message has several of the type.
local function look_up(form, code, pen, length, count)
  local found
  for _, entry in ipairs(form) do
    local is_guest = count > 1 and length >= entry.min and length <= entry.max
    if entry.code == code and entry.pen == pen and (not found or is_guest) then found = entry end
  end
  return found
end

local function show_index(cursor)
  local group_bit = cursor.message.revision.group_bit
  local range = cursor:take(2, "the index")
  if has_bit(range:uint(), group_bit) then
    cursor.tree:add(fields["tlv.group"], range, range:uint() - group_bit)
  else
    cursor.tree:add(fields["tlv.index"], range)
  end
end

local function tlv(cursor, form, counts)
  local revision = cursor.message.revision
  local type_range = cursor:take(form.type_size, "the type")
  local code, pen = type_range:uint(), nil
  local count = counts[code]
  cursor:add("tlv.length", form.length_size)
  if form.indexed then show_index(cursor) end
  if form.enterprise and has_bit(code, revision.enterprise_bit) and code ~= revision.type_without_pen then
    code, pen = code - revision.enterprise_bit, cursor:add("tlv.pen", 4):uint()
  end
  local length = cursor:left()
  local entry = look_up(form, code, pen, length, count)
  cursor.tree:add(fields["tlv.type"], type_range, code)
  cursor.tree:append_text(": " .. (entry and entry.title or "unknown type " .. code))
  if length > 0 then cursor.tree:add(fields["tlv.value"], cursor.tvb(cursor.at, length)) end
  if not entry then return cursor:take(length, "the value") end
  cursor.tree:add(fields["tlv.name"], type_range, entry.name):set_generated()
  if length < entry.min or length > entry.max then error(entry.name .. " cannot have a length of " .. length, 0) end
  if not entry.holds_statistics then return record(cursor, entry.layout) end
  cursor:add("stats_count", 4)
  tlvs(cursor, "statistic")
end

function tlvs(cursor, table_name, count)
  local form = cursor.message.revision.tables[table_name]
  local counts = {}
  each_tlv(cursor, form, function(code) counts[code] = (counts[code] or 0) + 1 end)
  local shown = 0
  while count and shown < count or not count and cursor:left() > 0 do
    local _, size = peek_tlv(cursor, form)
    local item = cursor.tree:add(fields["tlv"], cursor:copy():take(math.min(size, cursor:left()), "a TLV"))
    cursor:split(size, "a TLV", item):try("the TLV", tlv, form, counts)
    shown = shown + 1
  end
end
