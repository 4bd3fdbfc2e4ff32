-- BGP messages go to Wireshark's own dissector. Only the prefixes for the Info column are read here.

local BGP_HEADER, UPDATE, MP_REACH, MP_UNREACH = 19, 2, 14, 15
local MARKER = string.rep("ff", 16)
local SHOWN_PREFIXES = 3

local function address_text(bytes, is_ipv6)
  local groups = {}
  bytes = bytes .. string.rep("\0", 16)
  if not is_ipv6 then return table.concat({bytes:byte(1, 4)}, ".") end
  for position = 1, 15, 2 do
    table.insert(groups, string.format("%x", bytes:byte(position) * 256 + bytes:byte(position + 1)))
  end
  local text = ":" .. table.concat(groups, ":") .. ":"
  for zeros = 8, 2, -1 do
    local first, last = text:find(":" .. string.rep("0:", zeros), 1, true)
    if first then return text:sub(2, first - 1) .. "::" .. text:sub(last + 1, -2) end
  end
  return text:sub(2, -2)
end

local function raw(range)
  return range:len() > 0 and range:raw() or ""
end

-- One prefix, after its path ID, its labels and its distinguisher.
local function nlri(cursor, afi, safi, id_size)
  cursor:take(id_size, "a path ID")
  local bits = cursor:take(1, "a prefix"):uint()
  local is_last_label = safi < 4
  while not is_last_label do
    local label = cursor:take(3, "a label"):uint()
    is_last_label = label % 2 == 1 or label == 0x800000 or label == 0
    bits = bits - 24
  end
  if safi == 128 then
    cursor:take(8, "a distinguisher")
    bits = bits - 64
  end
  if bits < 0 or bits > (afi == 1 and 32 or 128) then error("no prefix", 0) end
  return raw(cursor:take(math.ceil(bits / 8), "a prefix")), bits
end

-- The words for a run of NLRIs. A default route among others is how a path ID reads where none is expected.
local function prefixes(cursor, afi, safi, id_size)
  local shown, count, has_default = {}, 0, false
  while cursor:left() > 0 do
    local bytes, bits = nlri(cursor, afi, safi, id_size)
    count = count + 1
    has_default = has_default or bits == 0
    if count <= SHOWN_PREFIXES then table.insert(shown, address_text(bytes, afi == 2) .. "/" .. bits) end
  end
  if count > SHOWN_PREFIXES then table.insert(shown, "and " .. count - SHOWN_PREFIXES .. " more") end
  return table.concat(shown, " "), has_default and count > 1
end

local function say_routes(cursor, verb, afi, safi)
  if cursor:left() == 0 then return end
  if (afi == 1 or afi == 2) and (safi == 1 or safi == 2 or safi == 4 or safi == 128) then
    local parses, plain, is_doubtful = pcall(prefixes, cursor:copy(), afi, safi, 0)
    local parses_with_ids, with_ids = false, nil
    if not parses or is_doubtful then parses_with_ids, with_ids = pcall(prefixes, cursor:copy(), afi, safi, 4) end
    if parses or parses_with_ids then return cursor:say(verb .. " " .. (parses_with_ids and with_ids or plain)) end
  end
  cursor:say(verb .. " routes of family " .. afi .. "/" .. safi)
end

local function say_attributes(cursor)
  while cursor:left() > 0 do
    local is_long = has_bit(cursor:take(1, "flags"):uint(), 0x10)
    local kind = cursor:take(1, "a type"):uint()
    local value = cursor:split(cursor:take(is_long and 2 or 1, "a length"):uint(), "an attribute")
    if kind == MP_REACH or kind == MP_UNREACH then
      local afi = value:take(2, "an AFI"):uint()
      local safi = value:take(1, "a SAFI"):uint()
      if kind == MP_REACH then value:take(value:take(1, "a length"):uint() + 1, "a next hop") end
      say_routes(value, kind == MP_REACH and "announces" or "withdraws", afi, safi)
    end
  end
end

local function say_update(cursor)
  local said = #cursor.message.summary
  say_routes(cursor:split(cursor:take(2, "a length"):uint(), "withdrawn routes"), "withdraws", 1, 1)
  say_attributes(cursor:split(cursor:take(2, "a length"):uint(), "attributes"))
  say_routes(cursor, "announces", 1, 1)
  if #cursor.message.summary == said then cursor:say("End-of-RIB") end
end

-- The message is whole, so the BGP dissector must not ask TCP for more. The next BMP message may have to.
local function call_bgp(cursor, tvb)
  local pinfo = cursor.message.pinfo
  local can_desegment = pinfo.can_desegment
  pinfo.can_desegment = 0
  local ok, cause = pcall(function() Dissector.get("bgp"):call(tvb, pinfo, cursor.tree) end)
  pinfo.can_desegment = can_desegment
  if not ok then cursor.tree:add_proto_expert_info(malformed, tostring(cause)) end
end

local function bgp(cursor)
  local length = cursor:left() >= BGP_HEADER and cursor.tvb(cursor.at + BGP_HEADER - 3, 2):uint() or BGP_HEADER
  local pdu = cursor:split(math.max(length, BGP_HEADER), "the BGP message")
  call_bgp(cursor, cursor.tvb(pdu.at, pdu:left()):tvb())
  if pdu:take(BGP_HEADER, "the BGP header"):range(BGP_HEADER - 1, 1):uint() == UPDATE then pcall(say_update, pdu) end
end

-- Wireshark dissects attributes only in an UPDATE, so they get one.
local function path_attributes(cursor, range)
  local header = string.format("%s%04x%02x0000%04x", MARKER, range:len() + BGP_HEADER + 4, UPDATE, range:len())
  call_bgp(cursor, (ByteArray.new(header) .. range:bytes()):tvb("Path attributes"))
end
