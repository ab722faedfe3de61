# Mount ../../dashboards/influxql, or ../../dashboards/flux, or both, beneath this path.
apiVersion: 1
providers:
  - name: axislife
    folder: axislife
    type: file
    options:
      path: /var/lib/grafana/dashboards/axislife
