# Three loops on a single line. Only one track at the second is long.
format: 1
id: single
name: Липки — Ельня
stations:
  - name: Липки
    id: a
    km: 0
    switches: [1, 2]
    tracks: &loop
      - [west, Н>, НП 300, 1.toe]
      - [1.+, <Ч1, IП 1050, Н1>, 2.+]
      - [1.-, <Ч3, 3П 1050, Н3>, 2.-]
      - [2.toe, ЧП 300, <Ч, east]
    platforms: [IП, 3П]
  - name: Дубки
    id: b
    km: 12
    switches: [1, 2]
    tracks:
      - [west, Н>, НП 300, 1.toe]
      - [1.+, <Ч1, IП 1050, Н1>, 2.+]
      - [1.-, <Ч3, 3П 500, Н3>, 2.-]
      - [2.toe, ЧП 300, <Ч, east]
    platforms: [3П]
  - {name: Ельня, id: c, km: 24, switches: [1, 2], tracks: *loop, platforms: [IП, 3П]}
lines:
  - {from: boundary, to: a.west, id: west, blocks: 3}
  - {from: a.east, to: b.west, blocks: 5}
  - {from: b.east, to: c.west, blocks: 5}
  - {from: c.east, to: boundary, id: east, blocks: 3}
