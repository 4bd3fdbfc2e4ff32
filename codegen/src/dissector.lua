local proto = Proto("bmpspec", "BGP Monitoring Protocol, " .. revision.name)
proto.prefs.ports = Pref.range("TCP ports", "1790,11019", "BMP on any other port is found by its first bytes", 65535)

local COMMON_HEADER, PEER_HEADER, BGP_HEADER = 6, 42, 19

-- Lua 5.2 and 5.4 share no bit operators.
local function has_bit(value, mask)
  return mask ~= 0 and math.floor(value / mask) % 2 == 1
end

local function titles(table_name)
  local by_code = {}
  for _, entry in ipairs(tables[table_name] or {}) do
    by_code[entry.code] = entry.title
  end
  return by_code
end

local function code_of(table_name, name)
  for _, entry in ipairs(tables[table_name]) do
    if entry.name == name then return entry.code end
  end
end

local function name_of(table_name, code)
  for _, entry in ipairs(tables[table_name] or {}) do
    if entry.code == code then return entry.name end
  end
end

local fields = {}
local function declare(kind, path, ...)
  fields[path] = ProtoField[kind]("bmpspec." .. path, ...)
end

declare("uint8", "version", "Version")
declare("uint32", "length", "Length")
declare("uint8", "type", "Type", base.DEC, titles("message_type"))
declare("uint8", "peer.type", "Type", base.DEC, titles("peer_type"))
declare("uint8", "peer.flags", "Flags", base.HEX)
declare("bytes", "peer.distinguisher", "Distinguisher")
declare("ipv4", "peer.ipv4", "Address")
declare("ipv6", "peer.ipv6", "Address")
declare("uint32", "peer.as", "AS")
declare("ipv4", "peer.bgp_id", "BGP ID")
declare("uint32", "peer.seconds", "Seconds")
declare("uint32", "peer.microseconds", "Microseconds")
declare("ipv4", "local.ipv4", "Local address")
declare("ipv6", "local.ipv6", "Local address")
declare("uint16", "local.port", "Local port")
declare("uint16", "remote.port", "Remote port")
declare("uint8", "down.reason", "Reason", base.DEC, titles("peer_down_reason"))
declare("uint16", "down.fsm_event", "FSM event")
declare("uint32", "stats_count", "Stats Count")
declare("uint8", "capability.code", "Capability code")
declare("bytes", "capability.value", "Capability value")
declare("none", "tlv", "TLV")
declare("uint16", "tlv.type", "Type")
declare("string", "tlv.name", "Name")
declare("uint16", "tlv.length", "Length")
declare("uint16", "tlv.index", "Index")
declare("uint16", "tlv.group", "Group")
declare("uint32", "tlv.pen", "Enterprise number")
declare("bytes", "tlv.value", "Value")

for layout_name, layout in pairs(layouts) do
  for _, field in ipairs(layout) do
    field.path = "value." .. layout_name .. "." .. field.name
    if field.kind == "number" then
      declare("uint" .. field.size * 8, field.path, field.name)
    elseif field.kind == "code" then
      declare("uint" .. field.size * 8, field.path, field.name, base.DEC, titles(field.of))
    elseif field.kind == "address" then
      declare(field.size == 4 and "ipv4" or "ipv6", field.path, field.name)
    else
      declare(field.kind == "text" and "string" or "bytes", field.path, field.name)
    end
  end
end
proto.fields = fields

local malformed = ProtoExpert.new("bmpspec.malformed", "Malformed", expert.group.MALFORMED, expert.severity.ERROR)
proto.experts = {malformed}

-- The unread part of a message, with the tree that its fields go into.
local Cursor = {}
Cursor.__index = Cursor

function Cursor:left()
  return self.stop - self.at
end

function Cursor:take(length, what)
  if length > self:left() then
    error(string.format("%s needs %d bytes, with %d left", what, length, self:left()), 0)
  end
  self.at = self.at + length
  return self.tvb(length > 0 and self.at - length or 0, length)
end

function Cursor:add(path, length)
  local range = self:take(length, path)
  return range, self.tree:add(fields[path], range)
end

-- Takes the next bytes as a cursor of their own.
function Cursor:split(length, tree, what)
  self:take(length, what)
  return setmetatable({tvb = self.tvb, pinfo = self.pinfo, tree = tree, at = self.at - length, stop = self.at}, Cursor)
end

-- A fault costs only what is inside this cursor.
function Cursor:try(dissect, ...)
  local ok, cause = pcall(dissect, self, ...)
  if not ok then
    self.tree:add_proto_expert_info(malformed, tostring(cause))
  elseif self:left() > 0 then
    self.tree:add_proto_expert_info(malformed, self:left() .. " bytes are left over")
  end
end

local function set_flags(range, table_name)
  local names = {}
  for bit = 0, math.min(range:len() * 8, 256) - 1 do
    if range:range(math.floor(bit / 8), 1):bitfield(bit % 8) == 1 then
      local name = name_of(table_name, bit) or "bit " .. bit
      names[#names + 1], names[name] = name, true
    end
  end
  return names
end

local function bgp(cursor)
  local length = cursor:left() >= BGP_HEADER and cursor.tvb(cursor.at + BGP_HEADER - 3, 2):uint() or BGP_HEADER
  local pdu = cursor:take(math.max(length, BGP_HEADER), "the BGP message"):tvb()
  cursor.pinfo.can_desegment = 0
  Dissector.get("bgp"):call(pdu, cursor.pinfo, cursor.tree)
end

local function value(cursor, layout)
  for _, field in ipairs(layouts[layout]) do
    repeat
      if (field.optional or field.repeated) and cursor:left() == 0 then break end
      local size = field.size or cursor:left()
      if field.kind == "pdu" then
        bgp(cursor)
      elseif field.kind == "capability" then
        cursor:add("capability.code", 1)
        local length = cursor:take(1, "the capability's length"):uint()
        if length > 0 then cursor:add("capability.value", length) end
      elseif field.kind == "record" then
        value(cursor, field.of)
      elseif field.kind == "text" and size > 0 then
        cursor.tree:add_packet_field(fields[field.path], cursor:take(size, field.name), ENC_UTF_8)
      elseif size > 0 then
        local range, item = cursor:add(field.path, size)
        if field.kind == "flags" then item:append_text(" (" .. table.concat(set_flags(range, field.of), ", ") .. ")") end
      end
    until not field.repeated
  end
end

-- Where two entries share a type, the second is meant if its length fits and the message has several of the type.
local function look_up(table_name, code, pen, length, count)
  local found
  for _, entry in ipairs(tables[table_name] or {}) do
    local is_guest = count > 1 and length >= entry.min and length <= entry.max
    if entry.code == code and entry.pen == pen and (not found or is_guest) then found = entry end
  end
  return found
end

local tlvs

local function statistics(cursor)
  cursor:add("stats_count", 4)
  tlvs(cursor, "statistic")
end

local function tlv(cursor, table_name, is_indexed, counts)
  local type_range = cursor:take(2, "the type")
  local code, length, pen = type_range:uint(), cursor:add("tlv.length", 2):uint(), nil
  local count = counts[code]
  if is_indexed then
    local index = cursor:take(2, "the index")
    local is_group = has_bit(index:uint(), revision.group_bit)
    cursor.tree:add(fields[is_group and "tlv.group" or "tlv.index"], index, index:uint() - (is_group and revision.group_bit or 0))
  end
  if has_bit(code, revision.enterprise_bit) and code ~= revision.type_without_pen then
    code, pen, length = code - revision.enterprise_bit, cursor:add("tlv.pen", 4):uint(), length - 4
  end
  local entry = look_up(table_name, code, pen, length, count)
  cursor.tree:add(fields["tlv.type"], type_range, code)
  cursor.tree:append_text(": " .. (entry and entry.title or "unknown type " .. code))
  if length > 0 then cursor.tree:add(fields["tlv.value"], cursor.tvb(cursor.at, length)) end
  if not entry then return cursor:take(length, "the value") end
  cursor.tree:add(fields["tlv.name"], type_range, entry.name):set_generated()
  if length < entry.min or length > entry.max then error(entry.name .. " cannot have a length of " .. length, 0) end
  if entry.name == "stats" then statistics(cursor) else value(cursor, entry.layout) end
end

function tlvs(cursor, table_name)
  local is_indexed = table_name == "route_monitoring_tlv"
  local header, counts, at = is_indexed and 6 or 4, {}, cursor.at
  while at + header <= cursor.stop do
    local code = cursor.tvb(at, 2):uint()
    counts[code], at = (counts[code] or 0) + 1, at + header + cursor.tvb(at + 2, 2):uint()
  end
  while cursor:left() > 0 do
    local length = header + (cursor:left() >= header and cursor.tvb(cursor.at + 2, 2):uint() or 0)
    local item = cursor.tree:add(fields["tlv"], cursor.tvb(cursor.at, math.min(length, cursor:left())))
    cursor:split(length, item, "a TLV"):try(tlv, table_name, is_indexed, counts)
  end
end

local function address(cursor, path, is_ipv6)
  if is_ipv6 then return cursor:add(path .. ".ipv6", 16) end
  cursor:take(12, "the address")
  cursor:add(path .. ".ipv4", 4)
end

-- Returns whether the peer's addresses are IPv6.
local function peer_header(message)
  local cursor = message:split(PEER_HEADER, nil, "the per-peer header")
  cursor.tree = message.tree:add(cursor.tvb(cursor.at, PEER_HEADER), "Peer")
  local is_loc_rib = cursor:add("peer.type", 1):uint() == code_of("peer_type", "loc_rib")
  local range, item = cursor:add("peer.flags", 1)
  local flags = set_flags(range, is_loc_rib and "loc_rib_flags" or "peer_flags")
  item:append_text(" (" .. table.concat(flags, ", ") .. ")")
  cursor:add("peer.distinguisher", 8)
  address(cursor, "peer", flags.ipv6)
  for _, name in ipairs({"as", "bgp_id", "seconds", "microseconds"}) do cursor:add("peer." .. name, 4) end
  return flags.ipv6
end

local bodies = {}

function bodies.initiation(cursor) tlvs(cursor, "initiation_tlv") end

function bodies.termination(cursor) tlvs(cursor, "termination_tlv") end

function bodies.route_monitoring(cursor)
  peer_header(cursor)
  if revision.indexed_tlvs then tlvs(cursor, "route_monitoring_tlv") else bgp(cursor) end
end

function bodies.route_mirroring(cursor)
  peer_header(cursor)
  tlvs(cursor, "route_mirroring_tlv")
end

function bodies.stats_report(cursor)
  peer_header(cursor)
  if revision.stats_container then tlvs(cursor, "stats_report_tlv") else statistics(cursor) end
end

function bodies.peer_up(cursor)
  address(cursor, "local", peer_header(cursor))
  cursor:add("local.port", 2)
  cursor:add("remote.port", 2)
  bgp(cursor)
  bgp(cursor)
  tlvs(cursor, "peer_up_down_tlv")
end

function bodies.peer_down(cursor)
  peer_header(cursor)
  local reason = name_of("peer_down_reason", cursor:add("down.reason", 1):uint())
  if reason == "local_notification" or reason == "remote_notification" then
    bgp(cursor)
  elseif reason == "local_fsm_event" then
    cursor:add("down.fsm_event", 2)
  end
  if revision.peer_down_tlvs or reason == "local_tlvs" then tlvs(cursor, "peer_up_down_tlv") end
end

local function message(tvb, pinfo, root)
  if tvb(0, 1):uint() ~= revision.version then return Dissector.get("bmp"):call(tvb, pinfo, root) end
  local cursor = setmetatable({tvb = tvb, pinfo = pinfo, tree = root:add(proto, tvb()), at = 0, stop = tvb:len()}, Cursor)
  cursor:add("version", 1)
  cursor:add("length", 4)
  local name = name_of("message_type", cursor:add("type", 1):uint())
  if bodies[name] then cursor:try(bodies[name]) end
  pinfo.cols.protocol = "BMP"
  pinfo.cols.info = name or "unknown type"
  return tvb:len()
end

local function message_length(tvb, _, offset)
  return math.max(tvb(offset + 1, 4):uint(), COMMON_HEADER)
end

function proto.dissector(tvb, pinfo, root)
  dissect_tcp_pdus(tvb, root, COMMON_HEADER, message_length, message)
  return tvb:len()
end

proto:register_heuristic("tcp", function(tvb, pinfo, root)
  if tvb:len() < COMMON_HEADER or tvb(0, 1):uint() ~= revision.version or tvb(1, 2):uint() ~= 0 then return false end
  if tvb(1, 4):uint() < COMMON_HEADER or not bodies[name_of("message_type", tvb(5, 1):uint())] then return false end
  pinfo.conversation = proto
  proto.dissector(tvb, pinfo, root)
  return true
end)

local registered
local function register_ports()
  if registered then DissectorTable.get("tcp.port"):remove(registered, proto) end
  registered = proto.prefs.ports
  DissectorTable.get("tcp.port"):add(registered, proto)
end
proto.prefs_changed = register_ports
register_ports()
