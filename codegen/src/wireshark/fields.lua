-- The protocol, and the fields that a display filter can name.

-- The dissectors that are loaded together share this list. The first is `bmpspec`, and each other has its revision's name too.
_G.bmpspec_dissectors = _G.bmpspec_dissectors or {}
local dissectors = _G.bmpspec_dissectors

local proto, prefix
for attempt = #dissectors, #dissectors + 9 do
  local suffix = attempt > #dissectors and "_" .. attempt or ""
  prefix = attempt == 0 and "bmpspec" or "bmpspec_" .. revisions[1].name:gsub("%W", "_") .. suffix
  local is_new, made = pcall(Proto, prefix, "BGP Monitoring Protocol, " .. revisions[1].name .. suffix)
  if is_new then
    proto = made
    break
  end
end

local function titles(table_name)
  local by_code = {}
  for position = #revisions, 1, -1 do
    for _, entry in ipairs(revisions[position].tables[table_name] or {}) do
      by_code[entry.code] = entry.title
    end
  end
  return by_code
end

local fields = {}
local function declare(kind, path, ...)
  fields[path] = fields[path] or ProtoField[kind](prefix .. "." .. path, ...)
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

-- The fields of the standard messages have short names. Any other is `value.LAYOUT.FIELD`.
local STANDARD_PATHS = {
  local_address = "local", local_port = "local.port", remote_port = "remote.port",
  reason = "down.reason", fsm_event = "down.fsm_event", count = "stats_count",
}
local KINDS = {text = "string", prefix = "string", padded_prefix = "string", distinguisher = "string", record = "none"}

local function declare_field(field, path)
  local integer = field.size and (field.size > 4 and "uint64" or "uint" .. field.size * 8)
  field.path = path
  if field.kind == "number" then
    declare(integer, path, field.name)
  elseif field.kind == "code" then
    declare(integer, path, field.name, base.DEC, titles(field.of))
  elseif field.kind == "flags" and field.bits then
    declare(integer, path, field.name, base.HEX)
  elseif field.kind == "address" and field.size then
    declare(field.size == 4 and "ipv4" or "ipv6", path, field.name)
  elseif field.kind:find("address") then
    declare("ipv4", path .. ".ipv4", field.name)
    declare("ipv6", path .. ".ipv6", field.name)
  elseif field.kind == "union" then
    for _, case in pairs(field.cases) do declare_field(case, path .. "." .. case.name) end
  else
    declare(KINDS[field.kind] or "bytes", path, field.name)
  end
end

for layout_name, layout in pairs(layouts) do
  for _, field in ipairs(layout) do
    local short = layout_name:find("^standard_") and STANDARD_PATHS[field.name]
    declare_field(field, short or "value." .. layout_name .. "." .. field.name)
  end
end
proto.fields = fields

local malformed = ProtoExpert.new(prefix .. ".malformed", "Malformed", expert.group.MALFORMED, expert.severity.ERROR)
proto.experts = {malformed}
