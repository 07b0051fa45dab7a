# From the repository's root: docker build -f deploy/k8s/Dockerfile -t REGISTRY/hicr:0.6.0 .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig Directory.Build.props Directory.Packages.props global.json LICENSE README.md ./
COPY src src
RUN dotnet publish src/Hicr.Cli -c Release -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
ENV PATH="/app:${PATH}" DOTNET_EnableDiagnostics=0
# The image's own unprivileged user, by number so that Kubernetes can check it.
USER 1654:1654
ENTRYPOINT ["/app/hicr"]
