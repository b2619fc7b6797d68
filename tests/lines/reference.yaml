# The even throat of a seven-track station on a double line. Tracks are written inwards.
format: 1
id: reference
name: Опорная
stations:
  - name: Опорная
    id: ref
    km: 0
    switches: [2/4, 6, 8/10, 12/14, {name: 16, auto_return: true}, 18, 20/22, 24, 26,
               {name: 28, auto_return: true}]
    sections: {10-20СП: [10, 20], 14-18СП: [14, 18], 24-26СП: [24, 26], 6-12СП: [6, 12]}
    tracks:
      - [west2, Ч>, ЧП 300, М2>, 2.toe]
      - [west1, ЧД>, ЧДП 300, М4>, 4.+]
      - [2.-, 4.-]
      - [2.+, <М6, 2/10П 80, М12>, 10.+]
      - [4.toe, М8>, 6.toe]
      - [6.+, 8.toe]
      - [8.+, <Н1, IП 1050, buffer]
      - [8.-, 10.-]
      - [10.toe, 20.toe]
      - [20.+, <Н2, IIП 1050, buffer]
      - [20.-, 22.-]
      - [22.toe, <Н3, 3П 1050, buffer]
      - [16.-, 22.+]
      - [buffer, 14Т 200, М14>, 16.toe]
      - [16.+, <М16, 16Т 200, buffer]
      - [6.-, 12.toe]
      - [12.+, <Н4, 4П 1050, buffer]
      - [12.-, 14.-]
      - [buffer, 10Т 500, М10>, 14.+]
      - [14.toe, 18.toe]
      - [18.+, <Н5, 5П 1050, buffer]
      - [18.-, 24.toe]
      - [24.+, <Н6, 6П 1050, buffer]
      - [24.-, 26.toe]
      - [26.+, <Н7, 7П 1050, buffer]
      - [26.-, 28.-]
      - [28.toe, <М18, 18Т 300, buffer]
      - [trap, 28.+]
    guards:
      - {over: -6, free: 8СП}
      - {over: +18, free: 24-26СП}
    exclude:
      - {from: М8, to: 18Т}
lines:
  - {from: ref.west, to: boundary, tracks: 2, blocks: 3}
