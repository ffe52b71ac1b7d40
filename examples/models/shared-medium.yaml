# Twenty stations on one 10 Mbit/s channel, such as a radio link. The more that want to send,
# the more slots they lose to collisions.
version: 1
resources:
  channel:
    medium: {slot: 51.2us, packet: 204.8us}
workloads:
  stations:
    users: 20
    thinkTime: 5ms
    demands: {channel: 204.8us}
