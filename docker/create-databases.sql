-- Run by psql when the volume is new. The services log in as this role, never as the superuser.
\getenv password DATABASE_PASSWORD
CREATE ROLE wikivandal LOGIN CREATEROLE PASSWORD :'password';
CREATE DATABASE wikivandal OWNER wikivandal;
CREATE DATABASE airflow OWNER wikivandal;
