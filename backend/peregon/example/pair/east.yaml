# The eastern of two invented districts that meet. docs/districts.md explains `neighbour`.
format: 1
id: east
name: Ольховка — Луговая
timetable: east.csv

stations:
  - name: Ольховка
    id: olkhovka
    km: 29
    switches: [1, 3, 2, 4]
    tracks: &loops
      - [west1, Н>, НП 300, 1.toe]
      - [1.-, <Ч3, 3П 1050, Н3>, 4.-]
      - [1.+, <Ч1, IП 1100, Н1>, 4.+]
      - [4.toe, ЧДП 300, <ЧД, east1]
      - [west2, НД>, НДП 300, 3.toe]
      - [3.+, <Ч2, IIП 1100, Н2>, 2.+]
      - [3.-, <Ч4, 4П 1050, Н4>, 2.-]
      - [2.toe, ЧП 300, <Ч, east2]
    platforms: &platforms [IП, IIП, 3П, 4П]
  - {name: Бор, id: bor, km: 38, switches: [1, 3, 2, 4], tracks: *loops, platforms: *platforms}
  - {name: Луговая, id: lugovaya, km: 47, switches: [1, 3, 2, 4], tracks: *loops, platforms: *platforms}

lines:
  - {from: boundary, to: olkhovka.west, name: Рябиновка, neighbour: west, tracks: 2, blocks: 3}
  - {from: olkhovka.east, to: bor.west, tracks: 2, blocks: 4}
  - {from: bor.east, to: lugovaya.west, tracks: 2, blocks: 4}
  - {from: lugovaya.east, to: boundary, name: Поречье, tracks: 2, blocks: 3}
