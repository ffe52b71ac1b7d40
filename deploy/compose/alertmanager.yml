route:
  receiver: team
  group_by: [alertname, system]
receivers:
  # Alerts show in Alertmanager's own page. Add a slack_configs, pagerduty_configs or webhook_configs to be told.
  - name: team
