-- A value, by its layout.

local PEER_HEADER = 42
local MOST_FLAGS = 256

-- These two call each other, since a TLV has a value and a value can have TLVs.
local record, tlvs

local function bit_at(range, bit)
  return range:range(math.floor(bit / 8), 1):bitfield(bit % 8)
end

-- The names of the flags that are set, as a list and as a set.
local function show_flags(cursor, item, table_name, range, first_bit, width)
  local names = {}
  for bit = 0, math.min(width, MOST_FLAGS) - 1 do
    if bit_at(range, first_bit + bit) == 1 then
      local name = (cursor:entry(table_name, bit) or {name = "bit " .. bit}).name
      table.insert(names, name)
      names[name] = true
    end
  end
  item:append_text(" (" .. table.concat(names, ", ") .. ")")
  return names
end

local function show_address(cursor, path, size)
  local range = cursor:add(path .. (size == 4 and ".ipv4" or ".ipv6"), size)
  return address_text(range:raw(), size == 16)
end

-- Passes over the padding of a 16-byte field that holds an IPv4 address. Returns the size of the address.
local function unpad(cursor, is_ipv6)
  if is_ipv6 or cursor:copy():take(16, "the address"):raw():sub(1, 12):find("[^\0]") then return 16 end
  cursor:take(12, "the address")
  return 4
end

-- How one item of each kind of field is shown.
local kinds = {}

function kinds.nothing() end

function kinds.pdu(cursor) bgp(cursor) end

function kinds.number(cursor, field) cursor:add(field.path, field.size) end

kinds.code = kinds.number

function kinds.bytes(cursor, field)
  local size = field.size or cursor:left()
  if size > 0 then return cursor:add(field.path, size) end
end

function kinds.flags(cursor, field)
  local range, item = kinds.bytes(cursor, field)
  if range then show_flags(cursor, item, field.of, range, 0, range:len() * 8) end
end

function kinds.attributes(cursor, field)
  local range, item = kinds.bytes(cursor, field)
  if range then path_attributes(cursor:copy(item), range) end
end

function kinds.text(cursor, field)
  local size = field.size or cursor:left()
  if field.ends_in_nul then size = raw(cursor:copy():take(size, field.name)):find("\0", 1, true) or size + 1 end
  if size > 0 then cursor.tree:add_packet_field(fields[field.path], cursor:take(size, field.name), ENC_UTF_8) end
end

function kinds.address(cursor, field)
  if field.size then return cursor:add(field.path, field.size) end
  show_address(cursor, field.path, cursor:left() == 4 and 4 or 16)
end

function kinds.flagged_address(cursor, field) show_address(cursor, field.path, cursor.is_ipv6 and 16 or 4) end

function kinds.padded_address(cursor, field) show_address(cursor, field.path, unpad(cursor, cursor.is_ipv6)) end

function kinds.prefix(cursor, field)
  local start = cursor.at
  local bits = cursor:take(1, field.name):uint()
  local size = field.kind == "padded_prefix" and unpad(cursor, cursor.is_ipv6)
  local is_ipv6 = size == 16 or cursor.is_ipv6
  if bits > (is_ipv6 and 128 or 32) then error(field.name .. " cannot have a length of " .. bits, 0) end
  local text = address_text(raw(cursor:take(size or math.ceil(bits / 8), field.name)), is_ipv6) .. "/" .. bits
  cursor.tree:add(fields[field.path], cursor.tvb(start, cursor.at - start), text)
  if not cursor.message.has_prefix then cursor:say(text) end
  cursor.message.has_prefix = true
end

kinds.padded_prefix = kinds.prefix

function kinds.distinguisher(cursor, field)
  local range = cursor:take(8, field.name)
  local owners = {
    [0] = range:range(2, 2):uint() .. ":" .. range:range(4, 4):uint(),
    address_text(range:raw():sub(3, 6)) .. ":" .. range:range(6, 2):uint(),
    range:range(2, 4):uint() .. ":" .. range:range(6, 2):uint(),
  }
  cursor.tree:add(fields[field.path], range, owners[range:range(0, 2):uint()] or "0x" .. range:bytes():tohex(true))
end

function kinds.capability(cursor, field)
  cursor:add("capability.code", 1)
  local length = field.kind == "capability" and cursor:take(1, "the capability's length"):uint() or cursor:left()
  if length > 0 then cursor:add("capability.value", length) end
end

kinds.bare_capability = kinds.capability

function kinds.record(cursor, field)
  local item = cursor.tree:add(fields[field.path], cursor:copy():take(math.min(1, cursor:left()), field.name))
  local inner = cursor:copy(item)
  record(inner, field.of)
  item:set_len(inner.at - cursor.at)
  cursor.at = inner.at
end

-- Returns whether the peer's addresses are IPv6.
function kinds.peer(outer, field)
  local cursor = outer:split(PEER_HEADER, "the per-peer header")
  cursor.tree = outer.tree:add(cursor.tvb(cursor.at, PEER_HEADER), "Peer")
  local is_loc_rib = (cursor:entry("peer_type", cursor:add("peer.type", 1):uint()) or {}).name == "loc_rib"
  local range, item = cursor:add("peer.flags", 1)
  local flags = show_flags(cursor, item, field.of or is_loc_rib and "loc_rib_flags" or "peer_flags", range, 0, 8)
  local is_ipv6 = not is_loc_rib and flags.ipv6 or false
  cursor:add("peer.distinguisher", 8)
  local address = show_address(cursor, "peer", unpad(cursor, is_ipv6))
  local asn = cursor:add("peer.as", 4):uint()
  for _, name in ipairs({"bgp_id", "seconds", "microseconds"}) do cursor:add("peer." .. name, 4) end
  cursor:say(string.format("%s AS%.0f", is_loc_rib and "Loc-RIB" or address, asn))
  return is_ipv6
end

local function holds(condition, numbers)
  for _, tests in ipairs(condition) do
    local passes = true
    for _, test in ipairs(tests) do
      local number = numbers[test.field] or 0
      if test.flag then number = has_bit(number, test.flag) and 1 or 0 end
      passes = passes and (number >= test.from and number <= test.to) ~= test.outside
    end
    if passes then return true end
  end
  return false
end

local function amount(written, numbers)
  return written and (numbers[written.field] or 0) * written.times + written.plus
end

-- A field that starts or ends inside a byte. Returns its number, and how many bits of the next byte are now read.
local function packed(cursor, field, used_bits)
  local end_bit = used_bits + field.bits
  local range = cursor:copy():take(math.ceil(end_bit / 8), field.name)
  local number = field.size > 4 and UInt64(0) or 0
  for bit = used_bits, end_bit - 1 do number = number * 2 + bit_at(range, bit) end
  local item = cursor.tree:add(fields[field.path], range, number)
  if field.kind == "flags" then show_flags(cursor, item, field.of, range, used_bits, field.bits) end
  cursor:take(math.floor(end_bit / 8), field.name)
  return number, end_bit % 8
end

local function items(cursor, field, count)
  if field.kind == "tlvs" then return tlvs(cursor, field.of, count) end
  if not field.repeated then return kinds[field.kind](cursor, field) end
  local shown = 0
  while count and shown < count or not count and cursor:left() > 0 do
    kinds[field.kind](cursor, field)
    shown = shown + 1
  end
end

local function whole_bytes(cursor, field, numbers)
  if field.when and not holds(field.when, numbers) or field.optional and cursor:left() == 0 then return end
  local size = amount(field.length, numbers)
  local part = size and cursor:copy():split(size, field.name) or cursor:copy()
  local case = field.cases and (field.cases[numbers[field.tag] or 0] or field.cases.otherwise) or field
  for _, each in ipairs({field, case}) do
    if each.ipv6_if then part.is_ipv6 = holds(each.ipv6_if, numbers) end
  end
  if field.is_referred_to or field.length_of then numbers[field.name] = part:copy():take(field.size, field.name):uint() end
  local result = (not case.optional or part:left() > 0) and items(part, case, amount(field.count, numbers))
  if field.kind == "peer" and not field.repeated then cursor.is_ipv6 = result end
  if size then part:finish(field.name) end
  cursor.at = part.at
end

function record(outer, layout)
  local cursor = outer:copy()
  local numbers = {}
  local used_bits = 0
  local is_bounded = false
  for _, field in ipairs(layouts[layout]) do
    if field.bits then
      numbers[field.name], used_bits = packed(cursor, field, used_bits)
    else
      whole_bytes(cursor, field, numbers)
    end
    if field.length_of then
      local read = field.length_of == "record" and cursor.at - outer.at or 0
      cursor = cursor:split(numbers[field.name] - read, field.name)
      is_bounded = true
    end
  end
  if is_bounded then cursor:finish(layout) end
  outer.at = cursor.at
end
