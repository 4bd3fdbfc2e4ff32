-- Messages, and finding them in a TCP stream.

local COMMON_HEADER = 6
-- Anything longer is taken for bytes inside a message, and not waited for.
local LONGEST_MESSAGE = 0x1000000
local MOST_SUMMARIES = 8

local function cursor_on(tvb, revision, pinfo, tree)
  local message = {revision = revision, pinfo = pinfo, summary = {}}
  return setmetatable({tvb = tvb, message = message, tree = tree, at = 0, stop = tvb:len()}, Cursor)
end

-- Returns the message's line for the Info column.
local function dissect_message(revision, tvb, pinfo, root)
  local cursor = cursor_on(tvb, revision, pinfo, root:add(proto, tvb(), "BGP Monitoring Protocol, " .. revision.name))
  cursor:add("version", 1)
  cursor:add("length", 4)
  local code = cursor:add("type", 1):uint()
  local entry = cursor:entry("message_type", code)
  if entry and entry.layout then cursor:try("the message", record, entry.layout) end
  local name = entry and entry.name or "unknown type " .. code
  return #cursor.message.summary > 0 and name .. " " .. table.concat(cursor.message.summary, ", ") or name
end

-- How well a message suits a revision: 1 if its type or its UPDATE shows that it does, -1 if that it does not, or 0.
local function suitability(revision, tvb)
  local cursor = cursor_on(tvb, revision)
  local entry = cursor:entry("message_type", tvb(COMMON_HEADER - 1, 1):uint())
  local form = revision.tables.route_monitoring_tlv
  if not entry then return -1 end
  if entry.name ~= "route_monitoring" or not form then return 0 end
  local score = -1
  cursor.at = math.min(COMMON_HEADER + PEER_HEADER, cursor.stop)
  each_tlv(cursor, form, function(code, part)
    local has_marker = part:left() > header_size(form) + 16 and tvb(part.at + header_size(form), 16):bytes():tohex(true) == MARKER
    if has_marker and (cursor:entry("route_monitoring_tlv", code) or {}).holds_pdu then score = 1 end
  end)
  return score
end

table.insert(dissectors, {revisions = revisions, dissect = dissect_message, suitability = suitability})

-- The revision that suited each sender's latest telling message.
local habits = {}
function proto.init() habits = {} end

-- Of the revisions of a message's version in all the loaded dissectors, the one that suits it best.
local function choose(tvb, pinfo)
  local sender = tostring(pinfo.src) .. " " .. pinfo.src_port
  local best, best_rank
  for _, dissector in ipairs(dissectors) do
    for position, revision in ipairs(dissector.revisions) do
      if revision.version == tvb(0, 1):uint() then
        local score = #dissectors > 1 and dissector.suitability(revision, tvb) or 0
        local rank = 4 * score + (habits[sender] == revision and 2 or 0) + (position == 1 and 1 or 0)
        if not best or rank > best_rank then best, best_rank = {dissector = dissector, revision = revision, score = score}, rank end
      end
    end
  end
  if best.score > 0 then habits[sender] = best.revision end
  return best.dissector, best.revision
end

-- The length of the message that starts here, if a header does. With `is_strict`, its type must be known.
local function length_at(tvb, at, is_strict)
  local length = tvb(at + 1, 4):uint()
  if length < COMMON_HEADER or length > LONGEST_MESSAGE then return nil end
  for _, dissector in ipairs(dissectors) do
    for _, revision in ipairs(dissector.revisions) do
      local is_known = not is_strict or length < 0x20000 and cursor_on(tvb, revision):entry("message_type", tvb(at + 5, 1):uint())
      if revision.version == tvb(at, 1):uint() and is_known then return length end
    end
  end
end

-- A packet can have several buffers, and each BGP message in them overwrites the column up to its fence.
local function show_summaries(pinfo, summaries)
  if #summaries == 0 then return end
  local shown = table.concat(summaries, "; ", 1, math.min(#summaries, MOST_SUMMARIES))
  if #summaries > MOST_SUMMARIES then shown = shown .. "; and " .. #summaries - MOST_SUMMARIES .. " more messages" end
  pinfo.cols.protocol:set("BMP")
  pinfo.cols.info:set((pinfo.private.bmpspec and "; " or "") .. shown)
  pinfo.cols.info:fence()
  pinfo.private.bmpspec = "shown"
end

local function dissect_stream(tvb, pinfo, root)
  local at, is_lost, summaries = 0, false, {}
  while at < tvb:len() do
    local left = tvb:len() - at
    local length = left >= COMMON_HEADER and length_at(tvb, at, is_lost)
    if length and length <= left then
      local message = tvb(at, length):tvb()
      local dissector, revision = choose(message, pinfo)
      table.insert(summaries, dissector.dissect(revision, message, pinfo, root))
      at, is_lost = at + length, false
    elseif not length and (is_lost or left >= COMMON_HEADER) then
      at, is_lost = at + 1, true
    else
      if pinfo.can_desegment > 0 then
        pinfo.desegment_offset = at
        pinfo.desegment_len = length and length - left or DESEGMENT_ONE_MORE_SEGMENT
      end
      break
    end
  end
  show_summaries(pinfo, summaries)
  return tvb:len()
end

proto.dissector = dissect_stream

-- Going through `proto.dissector` would use up the one level at which a dissector can ask TCP for more bytes.
proto:register_heuristic("tcp", function(tvb, pinfo, root)
  if tvb:len() < COMMON_HEADER or not length_at(tvb, 0, true) then return false end
  pinfo.conversation = proto
  dissect_stream(tvb, pinfo, root)
  return true
end)

-- The working group's test data has bare messages under this link type.
DissectorTable.get("wtap_encap"):add((wtap_encaps or wtap).USER15, proto)

proto.prefs.ports = Pref.range("TCP ports", "1790,5000,11019", "BMP on any other port is found by its first bytes", 65535)
local registered
local function register_ports()
  if registered then DissectorTable.get("tcp.port"):remove(registered, proto) end
  registered = proto.prefs.ports
  DissectorTable.get("tcp.port"):add(registered, proto)
end
proto.prefs_changed = register_ports
register_ports()
