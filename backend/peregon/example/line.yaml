# An invented district of 104 km: double track at both ends and single track between.
# Each track is written in the odd direction. docs/line-file.md explains every key.
format: 1
id: demo
name: Сосновка — Светлоярск
timezone: Europe/Moscow
speed: 120
timetable: timetable.csv

stations:
  - name: Сосновка
    id: sosnovka
    km: 0
    switches: [1/3, 5/7, 9, 11, 2/4, 6/8, 10, 12]
    sections: {1-7СП: [1, 7], 3-5СП: [3, 5], 2-8СП: [2, 8], 4-6СП: [4, 6]}
    tracks: &double-line-station
      - [west1, Н>, НП 300, 1.toe]
      - [west2, НД>, НДП 300, 3.+]
      - [1.-, 3.-]
      - [1.+, 1-7СП 120, 7.+]
      - [3.toe, 5.toe]
      - [5.-, 7.-]
      - [7.toe, 9.toe]
      - [5.+, 11.toe]
      - [9.-, <Ч3, 3П 1050, Н3>, 10.-]
      - [9.+, <Ч1, IП 1100, Н1>, 10.+]
      - [11.+, <Ч2, IIП 1100, Н2>, 12.+]
      - [11.-, <Ч4, 4П 1050, Н4>, 12.-]
      - [10.toe, 6.+]
      - [12.toe, 8.toe]
      - [8.-, 6.-]
      - [6.toe, 4.toe]
      - [8.+, 2-8СП 120, 2.+]
      - [4.-, 2.-]
      - [4.+, ЧДП 300, <ЧД, east1]
      - [2.toe, ЧП 300, <Ч, east2]
    platforms: [IП, IIП, 3П, 4П]

  - name: Ключевая
    id: klyuchevaya
    km: 12.6
    switches: [1/3, 5/7, 9, 11, 2, 4, 6]
    sections: {3-5СП: [3, 5]}
    tracks:
      - [west1, Н>, НП 300, 1.toe]
      - [west2, НД>, НДП 300, 3.+]
      - [1.-, 3.-]
      - [1.+, 1/7П 70, 7.+]
      - [3.toe, 5.toe]
      - [5.-, 7.-]
      - [7.toe, 9.toe]
      - [5.+, 11.toe]
      - [9.-, <Ч3, 3П 1050, Н3>, 4.-]
      - [9.+, <Ч1, IП 1100, Н1>, 4.+]
      - [11.+, <Ч2, IIП 1100, Н2>, 6.+]
      - [11.-, <Ч4, 4П 1050, Н4>, 6.-]
      - [4.toe, 2.+]
      - [6.toe, 2.-]
      - [2.toe, ЧП 300, <Ч, east]
    platforms: [IП, IIП, 3П, 4П]

  - name: Боровинка
    id: borovinka
    km: 25.1
    switches: [1, 3, 2, 4]
    tracks: &three-track-station
      - [west, Н>, НП 300, 1.toe]
      - [1.+, 3.toe]
      - [3.-, <Ч3, 3П 1050, Н3>, 4.-]
      - [3.+, <Ч1, IП 1080, Н1>, 4.+]
      - [1.-, 1СП 70, <Ч2, 2П 1050, Н2>, 2СП 70, 2.-]
      - [4.toe, 2.+]
      - [2.toe, ЧП 300, <Ч, east]
    platforms: [IП, 2П, 3П]

  - name: Тихий Лог
    id: tikhiy-log
    km: 37.4
    switches: [1, 2]
    tracks:
      - [west, Н>, НП 300, 1.toe]
      - [1.+, <Ч1, IП 1050, Н1>, 2.+]
      - [1.-, <Ч2, 2П 1050, Н2>, 2.-]
      - [2.toe, ЧП 300, <Ч, east]
    platforms: [IП, 2П]

  - name: Верхнеозёрск
    id: verkhneozyorsk
    km: 50.8
    switches: [1, 3, 5, 7, {name: 9/11, auto_return: true},
               2, 4, 6, 8, {name: 10/12, auto_return: true}]
    tracks:
      - [west, Н>, НП 300, М1>, 1.toe]
      - [1.+, 3.toe]
      - [3.+, <Ч1, IП 1250, Н1>, 4.+]
      - [3.-, 5.toe]
      - [5.+, <Ч3, 3П 1150, Н3>, 6.+]
      - [5.-, <Ч5, 5П 1050, Н5>, 6.-]
      - [1.-, 7.toe]
      - [7.+, 7СП 80, <Ч2, 2П 1150, Н2>, 8СП 80, 8.+]
      - [7.-, 9.toe]
      - [9.+, <Ч4, 4П 1050, Н4>, 10.+]
      - [9.-, 11.-]
      - [buffer, 7Т 400, М3>, 11.+]
      - [11.toe, <Ч6, 6П 950, Н6>, 12.toe]
      - [12.-, 10.-]
      - [12.+, <М4, 8Т 400, buffer]
      - [10.toe, 8.-]
      - [8.toe, 2.-]
      - [6.toe, 4.-]
      - [4.toe, 2.+]
      - [2.toe, <М2, ЧП 300, <Ч, east]
    local_groups: {6 путь: [9/11, 10/12]}
    guards:
      - {over: +7, free: 9СП}
      - {over: +8, free: 10СП}
    platforms: [IП, 2П, 3П]

  - name: Журавли
    id: zhuravli
    km: 63.5
    level_crossings: [{name: 64 км, section: ЧП, length: 18}]
    switches: [1, 3, 2, 4]
    tracks: *three-track-station
    platforms: [IП, 2П, 3П]

  - name: Каменный Брод
    id: kamenny-brod
    km: 76.2
    switches: [1, 3, 2, 4]
    tracks: *three-track-station
    platforms: [IП, 2П, 3П]

  - name: Ольховатая
    id: olkhovataya
    km: 89.7
    switches: [1, 3, 5, 2/4, 6/8, 10, 12]
    sections: {2-8СП: [2, 8], 4-6СП: [4, 6]}
    tracks:
      - [west, Н>, НП 300, 1.toe]
      - [1.+, 3.toe]
      - [1.-, 5.toe]
      - [3.-, <Ч3, 3П 1050, Н3>, 10.-]
      - [3.+, <Ч1, IП 1100, Н1>, 10.+]
      - [5.+, <Ч2, IIП 1100, Н2>, 12.+]
      - [5.-, <Ч4, 4П 1050, Н4>, 12.-]
      - [10.toe, 6.+]
      - [12.toe, 8.toe]
      - [8.-, 6.-]
      - [6.toe, 4.toe]
      - [8.+, 2-8СП 120, 2.+]
      - [4.-, 2.-]
      - [4.+, ЧДП 300, <ЧД, east1]
      - [2.toe, ЧП 300, <Ч, east2]
    platforms: [IП, IIП, 3П, 4П]

  - name: Светлоярск
    id: svetloyarsk
    km: 104.3
    switches: [1/3, 5/7, 9, 11, 2/4, 6/8, 10, 12]
    sections: {1-7СП: [1, 7], 3-5СП: [3, 5], 2-8СП: [2, 8], 4-6СП: [4, 6]}
    tracks: *double-line-station
    platforms: [IП, IIП, 3П, 4П]

lines:
  - {from: boundary, to: sosnovka.west, name: Заречное, tracks: 2, blocks: [1800, 1700, 1400]}
  - from: sosnovka.east
    to: klyuchevaya.west
    tracks: 2
    system: four_aspect
    blocks: [1400, 1300, 1300, 1300, 1300, 1300, 1300, 1250]
  - from: klyuchevaya.east
    to: borovinka.west
    blocks: [1500, 1900, 1900, 1900, 1850, 1450]
    level_crossings: [{name: 19 км, block: 4}]
  - from: borovinka.east
    to: tikhiy-log.west
    system: semi_automatic
    blocks: [1450, 3800, 3800, 1450]
    speed: 100
  - from: tikhiy-log.east
    to: verkhneozyorsk.west
    blocks: [1500, 2150, 2150, 2150, 2100, 1450]
    detectors: [{name: КТСМ, block: 3}]
  - {from: verkhneozyorsk.east, to: zhuravli.west, blocks: [1450, 1950, 1950, 1950, 1950, 1500]}
  - {from: zhuravli.east, to: kamenny-brod.west, blocks: [1450, 2000, 2000, 2000, 1900, 1450], speed: 100}
  - {from: kamenny-brod.east, to: olkhovataya.west, blocks: [1500, 2150, 2150, 2150, 2100, 1500]}
  - {from: olkhovataya.east, to: svetloyarsk.west, tracks: 2, blocks: [1500, 1950, 1950, 1900, 1850, 1850, 1450]}
  - {from: svetloyarsk.east, to: boundary, name: Приволье, tracks: 2, blocks: [1400, 1700, 1800]}
