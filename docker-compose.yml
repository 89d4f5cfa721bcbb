# Servers for the tests, each with the example loaded into the database "library".
# They ask for no password, so they listen on loopback only. See docs/development.md.
services:
  postgres:
    image: postgis/postgis:15-3.4
    environment:
      POSTGRES_DB: library
      POSTGRES_HOST_AUTH_METHOD: trust
    ports: ["127.0.0.1:5432:5432"]
    volumes: ["./examples/library.sql:/docker-entrypoint-initdb.d/library.sql:ro"]
    healthcheck:
      # Over TCP, which opens only once the example is loaded.
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "postgres"]
      interval: 2s
      retries: 60

  mariadb:
    image: mariadb:10.11
    environment:
      MARIADB_DATABASE: library
      MARIADB_ALLOW_EMPTY_ROOT_PASSWORD: "yes"
      LANG: C.UTF-8
    ports: ["127.0.0.1:3306:3306"]
    volumes: ["./examples/library.sql:/docker-entrypoint-initdb.d/library.sql:ro"]
    healthcheck:
      test: ["CMD", "mariadb-admin", "ping", "-h", "127.0.0.1"]
      interval: 2s
      retries: 60

  mysql:
    image: mysql:8.4
    environment:
      MYSQL_DATABASE: library
      MYSQL_ALLOW_EMPTY_PASSWORD: "yes"
      LANG: C.UTF-8 # else its client loads the example as Latin-1
    ports: ["127.0.0.1:3307:3306"]
    volumes: ["./examples/library.sql:/docker-entrypoint-initdb.d/library.sql:ro"]
    healthcheck:
      test: ["CMD", "mysqladmin", "ping", "-h", "127.0.0.1"]
      interval: 2s
      retries: 60
