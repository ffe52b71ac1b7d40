apiVersion: v2
name: headroom
description: How much more traffic each service can take, what fills first, and when.
type: application
version: 0.1.0
appVersion: 0.1.0
