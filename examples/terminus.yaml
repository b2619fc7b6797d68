# The line that post.py works: one switch, and two tracks with buffer stops.
format: 1
id: terminus
name: Terminus
speed: 60
signal_to_signal: true
stations:
  - name: Terminus
    id: t
    km: 0
    switches: [P1]
    tracks:
      - [boundary, AT 1200, A>, P1.toe]
      - [P1.+, <B1, 1T 400, buffer]
      - [P1.-, <B2, 2T 400, buffer]
    sections: {PT: [P1]}
    receiving: [1T, 2T]
