version: 1
name: classroom
summary: "a LAN of 5 rows of desks, each sharing a 1 Gbps uplink"
sites:
  - {name: row1, access_latency: 100us}
  - {name: row2, access_latency: 100us}
  - {name: row3, access_latency: 100us}
  - {name: row4, access_latency: 100us}
  - {name: row5, access_latency: 100us}
routers:
  - {name: switch, access_latency: 100us}
links:
  - {between: [row1, switch], latency: 50us, bandwidth: 1Gbps}
  - {between: [row2, switch], latency: 50us, bandwidth: 1Gbps}
  - {between: [row3, switch], latency: 50us, bandwidth: 1Gbps}
  - {between: [row4, switch], latency: 50us, bandwidth: 1Gbps}
  - {between: [row5, switch], latency: 50us, bandwidth: 1Gbps}
