# The context is a checkout, which is built here, or an installed package, which has only dist/.
FROM node:24-slim AS build
WORKDIR /source
COPY . .
RUN if [ -d packages ]; then \
      npm ci --omit=dev --ignore-scripts --no-audit --no-fund && node packages/cli/scripts/build.mjs; \
    fi
RUN mkdir -p /image/opt/faircell /image/usr/local/bin /image/work/runs \
 && cp -r dist package.json LICENSE /image/opt/faircell/ \
 && tr -d '\r' <deploy/container-command >/image/usr/local/bin/faircell \
 && chmod -R a+rX /image \
 && chmod a+x /image/usr/local/bin/faircell

FROM node:24-slim
COPY --from=build /image /
WORKDIR /work
# The image's user `node`.
USER 1000:1000
ENTRYPOINT ["faircell"]
CMD ["--help"]
