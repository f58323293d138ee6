FROM python:3.11-slim-bookworm

# LightGBM needs OpenMP. Debian keeps only the latest version of a package, so a pin would break the build.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install --yes --no-install-recommends libgomp1 \
    && rm -rf /var/lib/apt/lists/*

WORKDIR /src
COPY requirements.txt ./
RUN pip install --no-cache-dir --requirement requirements.txt
COPY . ./
RUN pip install --no-cache-dir --no-deps . \
    && useradd --uid 10001 --create-home wikivandal \
    && install --directory --owner wikivandal --mode 700 /var/lib/wikivandal

USER 10001
WORKDIR /home/wikivandal
ENV WIKIVANDAL_HOME=/var/lib/wikivandal
CMD ["wikivandal", "--help"]
