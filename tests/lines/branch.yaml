# A single line of three stations, with a branch from the middle one.
format: 1
id: branch
name: Липки — Ельня
stations:
  - name: Липки
    id: a
    km: 100
    switches: [1, 2]
    tracks: &loop
      - [west, Н>, НП 300, 1.toe]
      - [1.+, <Ч1, IП 1050, Н1>, 2.+]
      - [1.-, <Ч3, 3П 1050, Н3>, 2.-]
      - [2.toe, ЧП 300, <Ч, east]
  - name: Узловая
    id: b
    km: 108
    switches: [1, 2, 4]
    tracks:
      - [west, Н>, НП 300, 1.toe]
      - [1.+, <Ч1, IП 1050, Н1>, 4.+]
      - [1.-, <Ч3, 3П 1050, Н3>, 4.-]
      - [4.toe, 2.toe]
      - [2.+, ЧП 300, <Ч, east]
      - [2.-, ЧБП 300, <ЧБ, south]
  - {name: Ельня, id: c, km: 120, switches: [1, 2], tracks: *loop}
  - {name: Карьер, id: d, km: 8, switches: [1, 2], tracks: *loop}
lines:
  - {from: boundary, to: a.west, id: west, blocks: 3}
  - {from: a.east, to: b.west, blocks: 4}
  - {from: b.east, to: c.west, blocks: 5}
  - {from: b.south, to: d.west, blocks: 3, length: 6000}
  - {from: c.east, to: boundary, id: east, blocks: 3}
  - {from: d.east, to: boundary, id: south, blocks: 3}
