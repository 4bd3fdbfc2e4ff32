# Marks each path as best, backup, filtered and so on.
format: 1
extension: path-status
spec: draft-ietf-grow-bmp-path-marking-tlv
since: draft-12

layouts:
  path_status:
    title: What the router made of a path
    spec: §2
    fields:
      - {name: status, type: path_status_flags}
      - {name: reason, type: path_status_reason, optional: true}

tables:
  route_monitoring_tlv:
    entries:
      path_status:
        code: 5
        title: Path Status
        spec: §2
        clash:
          resolution: yields
          reason: The extension counts on type 5 being free. Where it is not, an overlay can give Path Status a number.

  path_status_flags:
    title: Path Status
    spec: §3.1
    kind: masks
    width: 32
    entries:
      invalid: {code: 0x001, title: Invalid}
      best: {code: 0x002, title: Best}
      nonselected: {code: 0x004, title: Nonselected}
      primary: {code: 0x008, title: Primary}
      backup: {code: 0x010, title: Backup}
      non_installed: {code: 0x020, title: Non-installed}
      best_external: {code: 0x040, title: Best-external}
      add_path: {code: 0x080, title: Add-Path}
      filtered_in: {code: 0x100, title: Filtered in inbound policy}
      filtered_out: {code: 0x200, title: Filtered in outbound policy}
      stale: {code: 0x400, title: Stale}
      suppressed: {code: 0x800, title: Suppressed}

  path_status_reason:
    title: Path Status Reason Codes
    spec: §3.2
    kind: codes
    width: 16
    entries:
      as_loop: {code: 1, title: "Invalid: AS loop"}
      unresolvable_next_hop: {code: 2, title: "Invalid: the next hop does not resolve"}
      local_preference: {code: 3, title: Lost on local preference}
      as_path_length: {code: 4, title: Lost on AS path length}
      origin: {code: 5, title: Lost on origin}
      med: {code: 6, title: Lost on MED}
      peer_type: {code: 7, title: Lost on peer type}
      igp_cost: {code: 8, title: Lost on IGP cost}
      router_id: {code: 9, title: Lost on router ID}
      peer_address: {code: 10, title: Lost on peer address}
      aigp: {code: 11, title: Lost on AIGP}

  # Nobody has proposed numbers for these. An overlay can fill them in.
  statistic:
    entries:
      paths_invalid: {code: tbd, layout: gauge, title: Paths marked invalid, spec: §4.1, loc_rib: true}
      paths_best: {code: tbd, layout: gauge, title: Paths marked best, spec: §4.1, loc_rib: true}
      paths_nonselected: {code: tbd, layout: gauge, title: Paths marked nonselected, spec: §4.1, loc_rib: true}
      paths_primary: {code: tbd, layout: gauge, title: Paths marked primary, spec: §4.1, loc_rib: true}
      paths_backup: {code: tbd, layout: gauge, title: Paths marked backup, spec: §4.1, loc_rib: true}
      paths_non_installed: {code: tbd, layout: gauge, title: Paths marked non installed, spec: §4.1, loc_rib: true}
      paths_best_external: {code: tbd, layout: gauge, title: Paths marked best external, spec: §4.1, loc_rib: true}
      paths_add_path: {code: tbd, layout: gauge, title: Paths marked add path, spec: §4.1, loc_rib: true}
      paths_filtered_in: {code: tbd, layout: gauge, title: Paths marked filtered in, spec: §4.1, loc_rib: true}
      paths_filtered_out: {code: tbd, layout: gauge, title: Paths marked filtered out, spec: §4.1, loc_rib: true}
      paths_stale: {code: tbd, layout: gauge, title: Paths marked stale, spec: §4.1, loc_rib: true}
      paths_suppressed: {code: tbd, layout: gauge, title: Paths marked suppressed, spec: §4.1, loc_rib: true}
      paths_marked: {code: tbd, layout: gauge, title: Paths with some mark, spec: §4.2, loc_rib: true}
      paths_unmarked: {code: tbd, layout: gauge, title: Paths with no mark, spec: §4.2, loc_rib: true}

sections:
  station.path-status: §2
  exporter.path-counters: §4.1
